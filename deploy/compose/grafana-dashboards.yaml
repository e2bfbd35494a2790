apiVersion: 1
providers:
  - name: Scheduler
    type: file
    options:
      path: /dashboards
