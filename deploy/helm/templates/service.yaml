apiVersion: v1
kind: Service
metadata:
  name: {{ include "scheduler.name" . }}
  labels:
    {{- include "scheduler.labels" . | nindent 4 }}
spec:
  # Metrics matter most while the daemon is not ready.
  publishNotReadyAddresses: true
  selector:
    {{- include "scheduler.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.port }}
      targetPort: http
