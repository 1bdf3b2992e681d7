apiVersion: v1
kind: Namespace
metadata:
  name: haiso
  labels:
    pod-security.kubernetes.io/enforce: restricted
