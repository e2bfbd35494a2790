# PostgreSQL, with every optional part switched on.
image:
  repository: scheduler
  tag: test
  pullSecrets: [pull]
replicas: 3
rabbitmq: {secretName: broker}
postgres: {secretName: database}
dashboardToken: {secretName: viewers}
signIn:
  settings: {Authority: "https://login.example/realms/supply", ClientId: scheduler, PlannerRole: supply-planners}
  clientSecret: {secretName: provider}
ingress:
  enabled: true
  host: scheduler.example
  className: traefik
  tlsSecretName: certificate
  annotations: {cert-manager.io/cluster-issuer: company}
existingNetworksConfigMap: networks
networks:
  coastal:
    settings:
      Gap: 0.5
      Policy: hedged
      ForecastError: 0.15
      ChurnCost: 20
      WorkLimit: 20000000
      Cron: 0 0 6 * * ?
      HoldWhen: {CostJumpPercent: 30, Violation: true}
  atlantic: {}
  pacific:
    path: /mnt/large/pacific.json
settings: {MaxConcurrentSolves: 2, MaxWaitingWhatIfs: 2, MemoryLimitMegabytes: 2500, QueueType: quorum, RetentionDays: 90}
logging:
  LogLevel: {Default: Warning}
serviceMonitor:
  enabled: true
  labels: {release: prometheus}
alerts:
  enabled: true
  runbookUrl: /runbook
env:
  - {name: OTEL_SERVICE_NAME, value: planner}
volumes:
  - name: large
    persistentVolumeClaim: {claimName: scenarios, readOnly: true}
volumeMounts:
  - {name: large, mountPath: /mnt/large, readOnly: true}
serviceAccountName: planner
podAnnotations: {team: supply}
podLabels: {tier: planning}
nodeSelector: {kubernetes.io/os: linux}
tolerations:
  - {key: batch, operator: Exists}
