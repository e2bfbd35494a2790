apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "scheduler.name" . }}-settings
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
data:
  appsettings.json: |
    {{- include "scheduler.settings" . | nindent 4 }}
{{- if not .Values.existingNetworksConfigMap }}
{{- $files := dict }}
{{- range $key, $network := .Values.networks }}
{{- with $network.scenario }}
{{- $_ := set $files (printf "%s.json" $key) . }}
{{- end }}
{{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "scheduler.name" . }}-networks
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
data:
  {{- toYaml $files | nindent 2 }}
{{- end }}
