# Nothing comes in but what is listed here. Egress is open, for DNS and OSRM.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: deny-ingress
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: nats }
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: haiso-gateway } }
        - podSelector: { matchLabels: { app.kubernetes.io/name: haiso-worker } }
      ports: [{ port: client }]
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: nats } }
      ports: [{ port: cluster }]
    - from:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: keda } }
      ports: [{ port: monitor }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gateway
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: haiso-gateway }
  ingress:
    - from:
        - namespaceSelector: { matchLabels: { haiso-client: "true" } }
      ports: [{ port: grpc }, { port: http }]
    - from:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
      ports: [{ port: http }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: worker
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: haiso-worker }
  ingress:
    - from:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
      ports: [{ port: http }]
