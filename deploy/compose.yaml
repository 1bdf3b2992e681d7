# haiso on one machine, with Prometheus and Grafana. docs/deployment.md says what to put in .env.
name: haiso

x-confined: &confined
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-haiso: &haiso
  <<: *confined
  image: haiso:0.2.0
  pull_policy: never
  init: true
  stop_grace_period: 30s # a worker takes at most 15 s to hand its job back

x-nats: &nats
  <<: *confined
  image: nats:2.15.1-alpine # the NATS project's own

x-variables: &variables
  HAISO_NATS: nats://haiso:${NATS_PASSWORD:?set it in deploy/.env}@nats:4222
  HAISO_HTTP: 0.0.0.0:8080
  HAISO_LOG_FORMAT: json
  HAISO_OSRM: # passed on if it is set

x-healthcheck: &healthcheck
  test:
    - CMD
    - python
    - -c
    - import urllib.request as web; web.urlopen('http://127.0.0.1:8080/readyz?exclude=storage', timeout=3)
  interval: 10s
  start_period: 5m # on a CPU unlike the builder's, a worker compiles first

services:
  # A new volume belongs to root, and the broker does not run as root.
  jobs-owner:
    <<: *nats
    restart: "no"
    cap_add: [CHOWN]
    network_mode: none
    entrypoint: [chown]
    command: ["10001:10001", /data]
    volumes:
      - jobs:/data

  nats:
    <<: *nats
    user: "10001:10001"
    stop_grace_period: 30s
    entrypoint: [nats-server]
    command: [--config, /etc/nats/nats.conf]
    environment:
      # nats-server parses a variable's value, and would take a bare 12e3… for a number.
      QUOTED_PASSWORD: '"${NATS_PASSWORD:?set it in deploy/.env}"'
    volumes:
      - ./nats.conf:/etc/nats/nats.conf:ro
      - jobs:/data
    depends_on:
      jobs-owner: { condition: service_completed_successfully }

  gateway:
    <<: *haiso
    build: ..
    command: [gateway]
    environment:
      <<: *variables
      HAISO_LISTEN: 0.0.0.0:50051
      HAISO_API_KEYS: ${HAISO_API_KEYS:?set it in deploy/.env}
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    healthcheck: *healthcheck
    depends_on: [nats]

  worker:
    <<: *haiso
    command: [worker]
    environment:
      <<: *variables
      HAISO_MAX_THREADS: "1"
    healthcheck: *healthcheck
    depends_on: [nats]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - metrics:/prometheus

  grafana:
    <<: *confined
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in deploy/.env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/haiso.json
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ./grafana/datasource.yml:/etc/grafana/provisioning/datasources/haiso.yml:ro
      - ./grafana/provider.yml:/etc/grafana/provisioning/dashboards/haiso.yml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/haiso.json:ro
      - grafana:/var/lib/grafana
    depends_on: [prometheus]

volumes:
  jobs:
  metrics:
  grafana:
