# The daemon with RabbitMQ, PostgreSQL, a trace viewer and dashboards, for one machine. docs/deployment.md has the steps.
# Every port is on loopback, and the passwords are for a trial.
name: scheduler

services:
  scheduler:
    build: ../..
    restart: unless-stopped
    depends_on:
      rabbitmq: {condition: service_healthy}
      postgres: {condition: service_healthy}
    environment:
      ConnectionStrings__RabbitMq: amqp://scheduler:${BROKER_PASSWORD:-trial}@rabbitmq:5672/
      ConnectionStrings__Postgres: Host=postgres;Database=scheduler;Username=scheduler;Password=${DATABASE_PASSWORD:-trial}
      Scheduler__Networks__0__File: /networks/${NETWORK_FILE:-coastal.json}
      Scheduler__Token: ${DASHBOARD_TOKEN:-trial-token-for-reading}
      Urls: http://+:5080
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: http://jaeger:4317
    ports: ["127.0.0.1:5080:5080"]
    volumes:
      - ${NETWORK_FOLDER:-../../examples}:/networks:ro
      - scheduler:/var/lib/scheduler
    # The daemon stops within 20 s.
    stop_grace_period: 30s

  rabbitmq:
    image: rabbitmq:4-management
    restart: unless-stopped
    # The broker keeps its queues under its host's name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: scheduler
      RABBITMQ_DEFAULT_PASS: ${BROKER_PASSWORD:-trial}
    ports: ["127.0.0.1:5672:5672", "127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      # Run as root while the broker starts, the tool would write a cookie that the broker cannot read.
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 10s
      timeout: 10s
      retries: 12

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: scheduler
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:-trial}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, since the server that sets the database up listens only on a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, scheduler]
      interval: 5s
      retries: 12

  jaeger:
    image: jaegertracing/all-in-one:1.62.0
    restart: unless-stopped
    ports: ["127.0.0.1:16686:16686"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-trial}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /dashboards/scheduler.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana-datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/scheduler.yaml:ro
      - ../grafana:/dashboards:ro

volumes:
  scheduler:
  rabbitmq:
  postgres:
  prometheus:
