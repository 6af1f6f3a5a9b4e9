# Headless: the name resolves to every ready server, and the client spreads its calls over them.
apiVersion: v1
kind: Service
metadata:
  name: weft
spec:
  clusterIP: None
  selector: {app: weft}
  ports:
    - {name: grpc, port: 7411}
    - {name: metrics, port: 9411}
