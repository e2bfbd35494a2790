global:
  scrape_interval: 15s
scrape_configs:
  - job_name: scheduler
    static_configs:
      - targets: ["scheduler:5080"]
