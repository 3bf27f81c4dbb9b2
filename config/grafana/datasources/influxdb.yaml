apiVersion: 1

# Set the three variables for Grafana, or write their values here.
datasources:
  - name: Cardan InfluxDB
    uid: cardan-influxdb
    type: influxdb
    access: proxy
    url: ${INFLUX_URL}
    isDefault: true
    jsonData:
      version: InfluxQL
      # The database, or the bucket of version 2.
      dbName: ${INFLUX_DATABASE}
      httpMode: POST
      # Lets a zoom reach single samples.
      timeInterval: 1ms
      httpHeaderName1: Authorization
    secureJsonData:
      # For versions 2 and 3. A server that asks for no login ignores it.
      httpHeaderValue1: Token ${INFLUX_TOKEN}
