{{- if (.Values.ingress).enabled }}
{{- $backend := dict "service" (dict "name" (include "scheduler.name" .) "port" (dict "name" "http")) }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "scheduler.name" . }}
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
  {{- with .Values.ingress.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .Values.ingress.tlsSecretName }}
  tls:
    - hosts: [{{ quote $.Values.ingress.host }}]
      secretName: {{ quote . }}
  {{- end }}
  rules:
    - host: {{ quote .Values.ingress.host }}
      http:
        {{- /* Each path is named, because the prefix / would also offer the probes and the metrics, which ask for no password. */}}
        paths:
          - path: /
            pathType: Exact
            backend: {{ toJson $backend }}
          {{- range .Files.Lines "public-paths.txt" }}
          - path: {{ . }}
            {{- /* Some controllers refuse a dot in a prefix. */}}
            pathType: {{ ternary "ImplementationSpecific" "Prefix" (contains "." .) }}
            backend: {{ toJson $backend }}
          {{- end }}
{{- end }}
