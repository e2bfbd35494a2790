image:
  # Required. Build the image from the Dockerfile and push it to a registry of your own.
  repository: ""
  # The chart's appVersion where empty.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Required: one entry for each network. Its scenario is read from the file KEY.json.
#   coastal:
#     scenario: ...   JSON text, as from --set-file networks.coastal.scenario=coastal.json
#     path: ...       or a file on one of the further mounts below, for a scenario too large for a ConfigMap
#     settings:       any of a network's settings but File
#       TimeLimitSeconds: 60
#       HoldWhen: {CostJumpPercent: 30}
networks: {}

# A ConfigMap of your own that holds each KEY.json, in place of the scenarios above.
existingNetworksConfigMap: ""

# The daemon's own settings: MaxConcurrentSolves, MaxWaitingWhatIfs, MemoryLimitMegabytes, QueueType and RetentionDays.
# On a cluster of brokers set QueueType: quorum, because RabbitMQ 4 replicates no classic queue.
settings: {}

# The Logging section of appsettings.json.
logging: {}

# A Secret that holds an amqp:// or amqps:// address. Without one, events go to decisions.jsonl on the volume.
rabbitmq:
  secretName: ""
  secretKey: url

# A Secret that holds a connection string. Without one, the store is SQLite on the volume.
postgres:
  secretName: ""
  secretKey: connection-string

# Sign-in by OpenID Connect, which lets planners act. With neither this nor a token, the dashboard and the API are off.
signIn:
  # Authority and ClientId, and any of Audience, Scopes, RoleClaim, ViewerRole, PlannerRole and PublicUrl.
  # With an Ingress, PublicUrl is https://HOST unless it is set.
  settings: {}
  clientSecret:
    secretName: ""
    secretKey: client-secret

# A Secret that holds a token, whose holder can read and cannot act.
dashboardToken:
  secretName: ""
  secretKey: token

# Offers the dashboard and the API outside the cluster, but neither the probes nor the metrics.
ingress:
  enabled: false
  host: ""
  className: ""
  # Empty where the controller or a load balancer has the certificate.
  tlsSecretName: ""
  # An upload may have 16 MB and a replan lasts a solve's time limit. Raise the controller's limits here.
  annotations: {}

# More than one needs PostgreSQL.
replicas: 1

# The volume for SQLite. It outlives the release.
persistence:
  existingClaim: ""
  storageClass: ""
  size: 5Gi

# The solver uses as many cores as the CPU limit allows, or all of the node's where there is none.
# A solve is ended when the daemon and its solvers reach nine tenths of the memory limit.
resources:
  requests:
    cpu: "1"
    memory: 512Mi
  limits:
    cpu: "2"
    memory: 3Gi

port: 8080

# Timings of the probes, as Kubernetes defines them.
probes:
  # The routes open only once the store does, so this is how long a start waits for PostgreSQL.
  startup:
    periodSeconds: 5
    timeoutSeconds: 5
    failureThreshold: 120
  liveness:
    periodSeconds: 20
    timeoutSeconds: 10
    failureThreshold: 6
  readiness:
    periodSeconds: 10
    timeoutSeconds: 5
    failureThreshold: 3

terminationGracePeriodSeconds: 45

disruptionBudget:
  enabled: true
  maxUnavailable: 1

# These two need the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

alerts:
  enabled: false
  labels: {}
  # Where you publish docs/runbook.md. Each alert links to its heading.
  runbookUrl: ""
  gapPercent: 5
  # Eight days suits a weekly forecast.
  forecastAgeSeconds: 691200

# Further variables, such as OTEL_EXPORTER_OTLP_ENDPOINT, in the form of a container's env.
env: []

# Further mounts, such as a certificate authority for the broker.
volumes: []
volumeMounts: []

# 1654 is the user "app" of the .NET images. Set the three ids to null where the cluster assigns them.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  seccompProfile:
    type: RuntimeDefault

serviceAccountName: ""
priorityClassName: ""
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
