# The one folder that gateways and workers may write to. A workbook is saved through it.
- op: add
  path: /spec/template/spec/volumes
  value: [{ name: scratch, emptyDir: { sizeLimit: 1Gi } }]
- op: add
  path: /spec/template/spec/containers/0/volumeMounts
  value: [{ name: scratch, mountPath: /tmp }]
