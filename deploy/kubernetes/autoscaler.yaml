# KEDA's lag is num_pending plus num_ack_pending: waiting jobs and running ones. So busy workers are not scaled away.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef:
    name: worker
  minReplicaCount: 1
  maxReplicaCount: 50
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 300
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.haiso.svc.cluster.local:8222
        account: HAISO
        stream: HAISO_QUEUE
        consumer: workers
        lagThreshold: "1" # jobs for each worker
