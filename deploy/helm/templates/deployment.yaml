{{- include "scheduler.validate" . }}
{{- $name := include "scheduler.name" . }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  strategy:
    {{- if .Values.postgres.secretName }}
    type: RollingUpdate
    rollingUpdate:
      maxSurge: 1
      maxUnavailable: 1
    {{- else }}
    {{- /* The old daemon must let go of the SQLite file before the new one starts. */}}
    type: Recreate
    {{- end }}
  selector:
    matchLabels:
      {{- include "scheduler.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "scheduler.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      annotations:
        {{- /* Settings are read at the start, so a change restarts the pods. Scenarios are read again before each cycle. */}}
        {{- merge (dict "checksum/settings" (include "scheduler.settings" . | sha256sum)) .Values.podAnnotations | toYaml | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ .Values.terminationGracePeriodSeconds }}
      securityContext:
        {{- toYaml .Values.podSecurityContext | nindent 8 }}
      {{- range $field := list "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" "affinity" }}
      {{- with get $.Values $field }}
      {{- dict $field . | toYaml | nindent 6 }}
      {{- end }}
      {{- end }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      {{- if gt (int .Values.replicas) 1 }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "scheduler.selector" . | nindent 14 }}
      {{- end }}
      containers:
        - name: scheduler
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [run]
          workingDir: /etc/scheduler
          {{- $clientSecret := (.Values.signIn).clientSecret | default dict }}
          {{- if or .Values.rabbitmq.secretName .Values.dashboardToken.secretName $clientSecret.secretName .Values.env }}
          env:
            {{- range $setting, $secret := dict "ConnectionStrings__RabbitMq" .Values.rabbitmq "ConnectionStrings__Postgres" .Values.postgres "Scheduler__SignIn__ClientSecret" $clientSecret "Scheduler__Token" .Values.dashboardToken }}
            {{- if $secret.secretName }}
            - name: {{ $setting }}
              valueFrom:
                secretKeyRef:
                  name: {{ quote $secret.secretName }}
                  key: {{ quote $secret.secretKey }}
            {{- end }}
            {{- end }}
            {{- with .Values.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          {{- end }}
          ports:
            - name: http
              containerPort: {{ .Values.port }}
          {{- range $probe, $path := dict "startup" "/healthz" "liveness" "/healthz" "readiness" "/readyz" }}
          {{ $probe }}Probe:
            {{- merge (dict "httpGet" (dict "path" $path "port" "http")) (get $.Values.probes $probe | default dict) | toYaml | nindent 12 }}
          {{- end }}
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: settings
              mountPath: /etc/scheduler
              readOnly: true
            - name: networks
              mountPath: /etc/scheduler-networks
              readOnly: true
            - name: data
              mountPath: /var/lib/scheduler
            - name: tmp
              mountPath: /tmp
            {{- with .Values.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: settings
          configMap:
            name: {{ $name }}-settings
        - name: networks
          configMap:
            name: {{ .Values.existingNetworksConfigMap | default (printf "%s-networks" $name) | quote }}
        - name: data
          {{- if .Values.postgres.secretName }}
          emptyDir: {}
          {{- else }}
          persistentVolumeClaim:
            claimName: {{ .Values.persistence.existingClaim | default $name | quote }}
          {{- end }}
        - name: tmp
          emptyDir: {}
        {{- with .Values.volumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
