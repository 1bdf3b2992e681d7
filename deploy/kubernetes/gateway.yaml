apiVersion: v1
kind: Service
metadata:
  name: gateway
spec:
  selector: { app.kubernetes.io/name: haiso-gateway }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: haiso-gateway }
  template:
    metadata:
      labels: { app.kubernetes.io/name: haiso-gateway }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "8080" }
    spec:
      terminationGracePeriodSeconds: 30 # the sleep below, then 5 s for calls in flight
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          nodeTaintsPolicy: Honor
          labelSelector:
            matchLabels: { app.kubernetes.io/name: haiso-gateway }
      containers:
        - name: gateway
          image: haiso
          args: [gateway]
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
            - { name: HAISO_LISTEN, value: "0.0.0.0:50051" }
            - name: HAISO_API_KEYS
              valueFrom: { secretKeyRef: { name: haiso, key: api-keys } }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: http, containerPort: 8080 }
          # While the store is full, callers must still be able to fetch plans and delete jobs.
          readinessProbe:
            httpGet: { path: "/readyz?exclude=storage", port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            preStop: { sleep: { seconds: 5 } } # until the Service stops sending new calls here
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 4Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: haiso-gateway }
