apiVersion: 1

providers:
  - name: Cardan Rig
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
