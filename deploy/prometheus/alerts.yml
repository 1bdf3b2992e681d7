# Every process reports the same queue, so its depth is taken with max(). Counters are summed.
groups:
  - name: haiso
    rules:
      - alert: HaisoNoWorker
        expr: (sum(haiso_worker_slots) or vector(0)) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No worker is ready, so jobs wait.
          action: Read the workers' logs, and look for kills for memory. Waiting jobs are safe.

      - alert: HaisoBrokerAway
        expr: count(haiso_broker_connected == 0) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The broker does not work for {{ $value }} of haiso's processes."
          action: Check the broker's log, disk and password, and that two of three nodes are up. haiso reconnects unaided.

      - alert: HaisoStorageFull
        expr: max(haiso_storage_full) == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The broker has no room, so new jobs are refused.
          action: Free the disk, delete ended jobs, or raise the account's max_file. Accepted jobs are safe.

      - alert: HaisoWebhooksFailing
        expr: sum(increase(haiso_webhooks_total{outcome!="delivered"}[10m])) > 0 or sum(haiso_webhooks_gone) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: A caller's webhook keeps failing.
          action: The gateway's log names the caller and the cause. Each post is tried again for three days, unless the receiver answered 410.

      - alert: HaisoBacklogGrowing
        expr: max(haiso_queue_depth) > 10 and max(haiso_queue_depth) > (max(haiso_queue_depth offset 10m) or vector(0))
        for: 20m
        labels: { severity: warning }
        annotations:
          summary: "The queue keeps growing, and {{ $value }} jobs wait."
          action: Add workers, or raise the autoscaler's maximum. Look for a caller with long time limits.

      - alert: HaisoJobsFailing
        expr: >-
          sum(increase(haiso_jobs_total{state="failed"}[15m]))
          / sum(increase(haiso_jobs_total{state=~"failed|succeeded"}[15m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanizePercentage }} of recent jobs failed."
          action: Read a failed job's error with `haiso get ID`. Check OSRM, and the workers' memory limit.

      # Against the week before, since a caller that always asks for too much is no fault of the service.
      - alert: HaisoSatisfactionFalling
        expr: >-
          sum(increase(haiso_final_satisfaction_sum[1h])) / sum(increase(haiso_final_satisfaction_count[1h]))
          < sum(increase(haiso_final_satisfaction_sum[7d] offset 1h))
          / sum(increase(haiso_final_satisfaction_count[7d] offset 1h)) - 0.1
          and sum(increase(haiso_final_satisfaction_count[1h])) >= 10
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Plans meet their aspirations less well than they did over the last week.
          action: Read the misses and proofs in recent plans. If moves a second fell too, the workers are short of CPU.
