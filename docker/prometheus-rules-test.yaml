rule_files: [prometheus-rules.yaml]
evaluation_interval: 30s
tests:
  - name: an idle feed, a short outage and a shrinking backlog raise nothing
    interval: 30s
    input_series:
      - series: 'lrss_up'
        values: 1x10 0 0 1x200
      - series: 'lrss_lag{instance="idle"}'
        values: 0x200
      - series: 'lrss_records_total{instance="idle"}'
        values: 7x200
      - series: 'lrss_lag{instance="backlog"}'
        values: 900000-1000x200
      - series: 'lrss_records_total{instance="backlog"}'
        values: 0+1000x200
      - series: 'lrss_network_rejected_total{network="coast"}'
        values: 0x20 5x180
      - series: 'lrss_expired_records_total'
        values: 0x200
      - series: 'lrss_network_step_age_seconds{network="coast"}'
        values: 0+30x200
    alert_rule_test:
      - alertname: LrssUnhealthy
        eval_time: 6m
      - alertname: LrssStalled
        eval_time: 30m
      - alertname: LrssFallingBehind
        eval_time: 30m
      - alertname: LrssReadingsRejected
        eval_time: 80m
      - alertname: LrssReadingsExpired
        eval_time: 5m
      - alertname: LrssNetworkStale
        eval_time: 80m

  - name: lrss run in trouble
    interval: 30s
    input_series:
      - series: 'up{job="lrss"}'
        values: 0x200
      - series: 'lrss_up'
        values: 0x200
      - series: 'lrss_lag'
        values: 2000+10x200
      - series: 'lrss_records_total'
        values: 7x200
      - series: 'lrss_restarts_total'
        values: 0+1x200
      - series: 'lrss_expired_records_total'
        values: 4x200
      - series: 'lrss_faults_topic_writable'
        values: 0x200
      - series: 'lrss_network_rejected_total{network="coast"}'
        values: 0+1x200
      - series: 'lrss_network_step_age_seconds{network="coast"}'
        values: 10000+30x200
    alert_rule_test:
      - alertname: LrssUnreachable
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: lrss}
            exp_annotations: {summary: "lrss does not answer."}
      - alertname: LrssUnhealthy
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "lrss is not processing readings. /health names the cause."}
      - alertname: LrssStalled
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Readings are waiting, and none is processed."}
      - alertname: LrssFallingBehind
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Readings arrive faster than lrss processes them."}
      - alertname: LrssRestarting
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The job keeps failing and resuming."}
      - alertname: LrssReadingsExpired
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Kafka deleted readings before lrss read them."}
      - alertname: LrssReadingsExpired
        eval_time: 70m
      - alertname: LrssFaultsNotSent
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "lrss may not create or write the faults topic."}
      - alertname: LrssReadingsRejected
        eval_time: 70m
        exp_alerts:
          - exp_labels: {severity: warning, network: coast}
            exp_annotations: {summary: "Readings of coast have been rejected for an hour."}
      - alertname: LrssNetworkStale
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, network: coast}
            exp_annotations: {summary: "The newest step of coast is more than 3 hours old."}

  - name: a cluster in trouble
    interval: 30s
    input_series:
      - series: 'flink_taskmanager_job_task_operator_lrss_lag{job_name="lrss", subtask_index="0"}'
        values: 5x40
      - series: 'flink_taskmanager_job_task_operator_lrss_records{job_name="lrss", subtask_index="0"}'
        values: 7x40
      - series: 'flink_taskmanager_job_task_operator_lrss_records{job_name="lrss", subtask_index="1"}'
        values: 9x40
      - series: 'flink_taskmanager_job_task_operator_lrss_partitionLeaderless{job_name="lrss"}'
        values: 1x40
      - series: 'flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="lrss"}'
        values: 0+1x10 10x30
    alert_rule_test:
      - alertname: LrssStalled
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job_name: lrss}
            exp_annotations: {summary: "Readings are waiting, and none is processed."}
      - alertname: LrssPartitionWithoutLeader
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job_name: lrss}
            exp_annotations: {summary: "A partition of the readings topic has no leader. The TaskManager's log names it."}
      - alertname: LrssCheckpointsStopped
        eval_time: 5m
      - alertname: LrssCheckpointsStopped
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: critical, job_name: lrss}
            exp_annotations: {summary: "The job has completed no checkpoint for 5 minutes."}

  - name: readings are held back or dropped
    interval: 30s
    input_series:
      - series: 'flink_taskmanager_job_task_operator_lrss_transactionOpen{job_name="lrss"}'
        values: 1x10
      - series: 'lrss_mqtt_dropped_total{reason="queue-full"}'
        values: 0 0 7x8
      - series: 'lrss_mqtt_dropped_total{reason="retained"}'
        values: 0 0 7x8
    alert_rule_test:
      - alertname: LrssTransactionOpen
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, job_name: lrss}
            exp_annotations: {summary: "A producer's open transaction holds back the readings. The TaskManager's log names the partition."}
      - alertname: LrssMqttMessagesDropped
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, reason: queue-full}
            exp_annotations: {summary: "MQTT messages of QoS 0 were dropped while Kafka was away or too slow."}
