apiVersion: 1
providers:
  - name: haiso
    type: file
    options:
      path: /etc/grafana/dashboards
