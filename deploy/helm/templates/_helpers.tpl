{{/* Short enough to take a suffix and still be a label's value. */}}
{{- define "scheduler.name" -}}
{{- ternary .Release.Name (printf "%s-scheduler" .Release.Name) (contains "scheduler" .Release.Name) | trunc 54 | trimSuffix "-" -}}
{{- end }}

{{- define "scheduler.selector" -}}
app.kubernetes.io/name: scheduler
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "scheduler.labels" -}}
{{ include "scheduler.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version }}
{{- end }}

{{/* appsettings.json. Connection strings stay out of it, and come from Secrets through the environment. */}}
{{- define "scheduler.settings" -}}
{{- $networks := list }}
{{- range $key, $network := .Values.networks }}
{{- $networks = append $networks (merge (dict "File" ($network.path | default (printf "/etc/scheduler-networks/%s.json" $key))) ($network.settings | default dict)) }}
{{- end }}
{{- $scheduler := merge (dict "DataDirectory" "/var/lib/scheduler" "Networks" $networks) .Values.settings }}
{{- with (.Values.signIn).settings }}
{{- $published := ternary (dict "PublicUrl" (printf "https://%s" ($.Values.ingress).host)) dict (($.Values.ingress).enabled | default false) }}
{{- $_ := set $scheduler "SignIn" (merge dict . $published) }}
{{- end }}
{{- $file := dict "Urls" (printf "http://*:%d" (int .Values.port)) "Scheduler" $scheduler }}
{{- with .Values.logging }}
{{- $_ := set $file "Logging" . }}
{{- end }}
{{- toPrettyJson $file }}
{{- end }}

{{/* The rules that involve more than one value. values.schema.json holds the rest. */}}
{{- define "scheduler.validate" -}}
{{- if and (gt (int .Values.replicas) 1) (not .Values.postgres.secretName) }}
{{- fail (printf "replicas is %d, but only one daemon can use a SQLite store. Set postgres.secretName, or replicas to 1." (int .Values.replicas)) }}
{{- end }}
{{- if and .Values.postgres.secretName (not .Values.rabbitmq.secretName) }}
{{- fail "With PostgreSQL there is no volume, so events written to decisions.jsonl would be lost. Set rabbitmq.secretName." }}
{{- end }}
{{- if and .Values.alerts.enabled (not .Values.serviceMonitor.enabled) }}
{{- fail "The alerts read the series that the ServiceMonitor scrapes. Set serviceMonitor.enabled too." }}
{{- end }}
{{- if and ((.Values.signIn).clientSecret).secretName (not .Values.signIn.settings) }}
{{- fail "signIn.clientSecret is set, but no provider. Set signIn.settings.Authority and signIn.settings.ClientId." }}
{{- end }}
{{- if (.Values.ingress).enabled }}
{{- if not .Values.ingress.host }}
{{- fail "The Ingress needs the name at which browsers reach it. Set ingress.host." }}
{{- end }}
{{- if not (or (.Values.signIn).settings .Values.dashboardToken.secretName) }}
{{- fail "The Ingress would lead to a dashboard that is off. Set signIn.settings or dashboardToken.secretName." }}
{{- end }}
{{- end }}
{{- $bytes := 0 }}
{{- range $key, $network := .Values.networks }}
{{- $elsewhere := or $network.path $.Values.existingNetworksConfigMap }}
{{- if and $network.scenario $elsewhere }}
{{- fail (printf "networks.%s.scenario would be ignored, because its path or existingNetworksConfigMap is set. Remove one of them." $key) }}
{{- else if not (or $network.scenario $elsewhere) }}
{{- fail (printf "networks.%s has no scenario. Add --set-file networks.%s.scenario=FILE, or set existingNetworksConfigMap." $key $key) }}
{{- end }}
{{- $bytes = add $bytes (len ($network.scenario | default "")) }}
{{- end }}
{{- if gt $bytes 1048576 }}
{{- fail (printf "The scenarios take %d bytes, and a ConfigMap holds 1048576. Mount the large ones with volumes and volumeMounts, and give each its path." $bytes) }}
{{- end }}
{{- end }}
