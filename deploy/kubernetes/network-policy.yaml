# Admits the pods of this namespace that have the label weft-client, and Prometheus to the metrics.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: weft
spec:
  podSelector:
    matchLabels: {app: weft}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {weft-client: "true"}
      ports: [{port: 7411}]
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 9411}]
