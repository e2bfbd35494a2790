{{- if .Values.alerts.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "scheduler.name" . }}
  labels:
    {{- merge (include "scheduler.labels" . | fromYaml) .Values.alerts.labels | toYaml | nindent 4 }}
spec:
  groups:
    - name: scheduler
      rules:
        {{- $own := printf "namespace=%q,job=%q" .Release.Namespace (include "scheduler.name" .) }}
        {{- range .Files.Get "alerts.yaml" | fromYamlArray }}
        - alert: {{ .alert }}
          expr: {{ .expr | replace "$OWN" $own | replace "$GAP" (toJson $.Values.alerts.gapPercent) | replace "$AGE" (toJson $.Values.alerts.forecastAgeSeconds) | quote }}
          for: {{ .for }}
          labels:
            severity: {{ .severity }}
          annotations:
            summary: {{ quote .summary }}
            {{- if $.Values.alerts.runbookUrl }}
            runbook_url: {{ printf "%s#%s" $.Values.alerts.runbookUrl (lower .alert) | quote }}
            {{- end }}
        {{- end }}
{{- end }}
