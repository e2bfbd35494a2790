{{- if not (or .Values.postgres.secretName .Values.persistence.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "scheduler.name" . }}
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
  annotations:
    # It is the only record of the tankers at sea.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.persistence.size }}
{{- end }}
