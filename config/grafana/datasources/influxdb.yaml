apiVersion: 1

datasources:
  - name: Cardan InfluxDB
    uid: cardan-influxdb
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    isDefault: true
    jsonData:
      version: InfluxQL
      dbName: cardan
      httpMode: POST
      # Lets a zoom reach single samples.
      timeInterval: 1ms
