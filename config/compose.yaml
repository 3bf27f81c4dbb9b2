# InfluxDB and Grafana for one lab PC: docker compose -f config/compose.yaml up -d
# Neither asks for a password to read, so both listen on loopback only. influxdb-1.json is the matching configuration.
name: cardan

services:
  influxdb:
    image: influxdb:1.11
    restart: unless-stopped
    ports:
      - "127.0.0.1:8086:8086"
    environment:
      INFLUXDB_DB: cardan
      INFLUXDB_REPORTING_DISABLED: "true"
      INFLUXDB_HTTP_LOG_ENABLED: "false"
    volumes:
      - influxdb:/var/lib/influxdb

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    depends_on:
      - influxdb
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      INFLUX_URL: http://influxdb:8086
      INFLUX_DATABASE: cardan
      INFLUX_TOKEN: none
      DASHBOARD_FOLDER: /etc/grafana/provisioning/dashboards
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/cardan.json
    volumes:
      - grafana:/var/lib/grafana
      - ./grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/dashboards:/etc/grafana/provisioning/dashboards:ro

volumes:
  influxdb:
  grafana:
