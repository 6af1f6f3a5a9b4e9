# Stateless servers over an object store. Set the image, the bucket and the endpoint, and make the
# secret "weft" as docs/deployment.md shows.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: weft
spec:
  replicas: 3
  selector:
    matchLabels: {app: weft}
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  template:
    metadata:
      labels: {app: weft}
    spec:
      automountServiceAccountToken: false
      # A service named weft would otherwise add variables that start with WEFT_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: weft}
      containers:
        - name: weftd
          image: weft:0.1.0
          args:
            - --store=s3://genomes/weft
            - --s3-endpoint=https://s3.example.org
            - --s3-keys=/etc/weft/s3-keys
            - --store-cache-bytes=20Gi
            - --cache-bytes=1Gi
            - --tokens=/etc/weft/tokens
            # gRPC probes cannot use TLS. Tokens are still required, and network-policy.yaml
            # admits only chosen pods.
            - --insecure
            - --metrics-listen=0.0.0.0:9411
            - --log-json
          ports:
            - {name: grpc, containerPort: 7411}
            - {name: metrics, containerPort: 9411}
          startupProbe:
            grpc: {port: 7411}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            grpc: {port: 7411}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            grpc: {port: 7411}
            periodSeconds: 20
            timeoutSeconds: 10
          resources:
            requests: {cpu: "1", memory: 2Gi, ephemeral-storage: 40Gi}
            limits: {memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: cache, mountPath: /var/lib/weft}
            - {name: tmp, mountPath: /tmp}
            - {name: secret, mountPath: /etc/weft, readOnly: true}
      volumes:
        - {name: cache, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
        - name: secret
          secret: {secretName: weft, defaultMode: 0440}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: weft
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: weft}
