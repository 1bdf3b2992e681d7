global:
  scrape_interval: 2s # a job may last only seconds
  evaluation_interval: 30s

rule_files: [alerts.yml]

# Docker's DNS gives one address for each replica of a service.
scrape_configs:
  - job_name: haiso-gateway
    dns_sd_configs:
      - { names: [gateway], type: A, port: 8080, refresh_interval: 10s }
  - job_name: haiso-worker
    dns_sd_configs:
      - { names: [worker], type: A, port: 8080, refresh_interval: 10s }
