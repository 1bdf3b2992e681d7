apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec: # no `replicas`: the autoscaler owns that number
  selector:
    matchLabels: { app.kubernetes.io/name: haiso-worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: haiso-worker }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      terminationGracePeriodSeconds: 30 # a worker takes at most 15 s to hand its job back
      containers:
        - name: worker
          image: haiso
          args: [worker]
          envFrom:
            - configMapRef: { name: haiso }
          env:
            - name: PASSWORD
              valueFrom: { secretKeyRef: { name: haiso, key: nats-password } }
            - name: HAISO_NATS
              value: >-
                nats://haiso:$(PASSWORD)@nats-0.nats:4222,
                nats://haiso:$(PASSWORD)@nats-1.nats:4222,
                nats://haiso:$(PASSWORD)@nats-2.nats:4222
            - name: HAISO_MAX_THREADS # the default would be every core of the node
              valueFrom: { resourceFieldRef: { resource: requests.cpu } }
          ports:
            - { name: http, containerPort: 8080 }
          # Not ready while it compiles, which it does on a CPU unlike the builder's. /healthz answers meanwhile.
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 10
            failureThreshold: 12
          resources: # no CPU limit: throttling would spend a job's time limit on nothing
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 3Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker
spec:
  maxUnavailable: 25%
  selector:
    matchLabels: { app.kubernetes.io/name: haiso-worker }
