global:
  scrape_interval: 10s
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: allocator
    authorization:
      credentials_file: /tmp/token
    static_configs:
      - targets: ["allocator-1:8080", "allocator-2:8080"]
