# promtool test rules alerts_test.yml
rule_files: [alerts.yml]

tests:
  - name: a worker that is compiling, or gone, counts as none
    interval: 1m
    input_series:
      - { series: 'haiso_worker_slots{instance="a"}', values: "0x9 1x9 stale" }
    alert_rule_test:
      - { alertname: HaisoNoWorker, eval_time: 4m }
      - alertname: HaisoNoWorker
        eval_time: 6m
        exp_alerts: &no_worker
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No worker is ready, so jobs wait.
              action: Read the workers' logs, and look for kills for memory. Waiting jobs are safe.
      - { alertname: HaisoNoWorker, eval_time: 19m }
      - { alertname: HaisoNoWorker, eval_time: 26m, exp_alerts: *no_worker }

  - name: a broker's restart passes, and an outage does not
    interval: 1m
    input_series:
      - { series: 'haiso_broker_connected{instance="a"}', values: "1 0 1 1 0x9" }
      - { series: 'haiso_broker_connected{instance="b"}', values: "1 0 1x11" }
    alert_rule_test:
      - { alertname: HaisoBrokerAway, eval_time: 1m }
      - alertname: HaisoBrokerAway
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The broker does not work for 1 of haiso's processes.
              action: Check the broker's log, disk and password, and that two of three nodes are up. haiso reconnects unaided.

  - name: storage that one gateway finds full
    interval: 1m
    input_series:
      - { series: 'haiso_storage_full{instance="a"}', values: "0 0 1x3 0x3" }
      - { series: 'haiso_storage_full{instance="b"}', values: "0x9" }
    alert_rule_test:
      - { alertname: HaisoStorageFull, eval_time: 2m }
      - alertname: HaisoStorageFull
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The broker has no room, so new jobs are refused.
              action: Free the disk, delete ended jobs, or raise the account's max_file. Accepted jobs are safe.
      - { alertname: HaisoStorageFull, eval_time: 7m }

  - name: a receiver's restart passes, and one that stays down does not
    interval: 1m
    input_series:
      - { series: 'haiso_webhooks_total{outcome="delivered"}', values: "0+9x120" }
      - { series: 'haiso_webhooks_total{outcome="failed"}', values: "0 5x58 6+1x60" }
    alert_rule_test:
      - { alertname: HaisoWebhooksFailing, eval_time: 40m }
      - alertname: HaisoWebhooksFailing
        eval_time: 100m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A caller's webhook keeps failing.
              action: The gateway's log names the caller and the cause. Each post is tried again for three days, unless the receiver answered 410.

  - name: a queue that grows is counted once, however many processes report it
    interval: 1m
    input_series:
      - { series: 'haiso_queue_depth{instance="a"}', values: "0+5x40" }
      - { series: 'haiso_queue_depth{instance="b"}', values: "0+5x40" }
    alert_rule_test:
      - alertname: HaisoBacklogGrowing
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The queue keeps growing, and 150 jobs wait.
              action: Add workers, or raise the autoscaler's maximum. Look for a caller with long time limits.

  - name: a night's batch that drains is no backlog
    interval: 1m
    input_series:
      - { series: haiso_queue_depth, values: "0x4 2000-20x60" }
    alert_rule_test:
      - { alertname: HaisoBacklogGrowing, eval_time: 14m }
      - { alertname: HaisoBacklogGrowing, eval_time: 30m }

  - name: one failure in a hundred passes, and one in five does not
    interval: 1m
    input_series:
      - { series: 'haiso_jobs_total{state="succeeded"}', values: "0+100x60" }
      - { series: 'haiso_jobs_total{state="failed"}', values: "0+1x30 55+25x29" }
    alert_rule_test:
      - { alertname: HaisoJobsFailing, eval_time: 30m }
      - alertname: HaisoJobsFailing
        eval_time: 55m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: 20% of recent jobs failed.
              action: Read a failed job's error with `haiso get ID`. Check OSRM, and the workers' memory limit.

  - name: satisfaction that stays at 0.8 passes, and a fall to 0.5 does not
    interval: 5m
    input_series:
      - { series: haiso_final_satisfaction_count, values: "0+10x72" }
      - { series: haiso_final_satisfaction_sum, values: "0+8x48 389+5x23" }
    alert_rule_test:
      - { alertname: HaisoSatisfactionFalling, eval_time: 4h }
      - alertname: HaisoSatisfactionFalling
        eval_time: 5h
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Plans meet their aspirations less well than they did over the last week.
              action: Read the misses and proofs in recent plans. If moves a second fell too, the workers are short of CPU.
