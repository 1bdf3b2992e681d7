# Needs KEDA, and a Secret named haiso: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: haiso

resources:
  - namespace.yaml
  - nats.yaml
  - gateway.yaml
  - worker.yaml
  - autoscaler.yaml
  - network-policies.yaml

images:
  - name: haiso
    newName: haiso # where you pushed the image
    newTag: 0.2.0
  - name: nats # the NATS project's own
    newTag: 2.15.1-alpine

configMapGenerator:
  - name: nats
    files: [nats.conf]
  - name: haiso # for gateways and workers alike; HAISO_OSRM belongs here
    literals:
      - HAISO_HTTP=0.0.0.0:8080
      - HAISO_LOG_FORMAT=json
      - HAISO_NATS_REPLICAS=3

patches:
  - path: confine.yaml
    target: { kind: Deployment|StatefulSet }
