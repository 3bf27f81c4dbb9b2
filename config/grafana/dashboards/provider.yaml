apiVersion: 1

providers:
  - name: Cardan Rig
    type: file
    options:
      # The folder that holds cardan.json. Set this variable for Grafana, or write the folder here.
      path: ${DASHBOARD_FOLDER}
