# Prometheus alert rules for lrss itself. Alerts about sensors go through `lrss notify`.
# They expect the scrape job to be called lrss. To test a change:
#   promtool test rules docker/prometheus-rules-test.yaml
groups:
  # On a Flink cluster, these give the reporter's metrics the names that `lrss run` uses.
  - name: lrss-cluster
    rules:
      - record: lrss_lag
        expr: sum by (job, job_name) (flink_taskmanager_job_task_operator_lrss_lag)
      - record: lrss_records_total
        expr: sum by (job, job_name) (flink_taskmanager_job_task_operator_lrss_records)
      - record: lrss_expired_records_total
        expr: sum by (job, job_name) (flink_taskmanager_job_task_operator_lrss_expiredRecords)
      - record: lrss_faults_topic_writable
        expr: min by (job, job_name) (flink_taskmanager_job_task_operator_lrss_faultsTopicWritable)
      - record: lrss_network_rejected_total
        expr: sum by (job, job_name, network) (flink_taskmanager_job_task_operator_lrss_network_rejected)
      - record: lrss_network_step_age_seconds
        expr: min by (job, job_name, network) (flink_taskmanager_job_task_operator_lrss_network_stepAgeSeconds)
      - alert: LrssCheckpointsStopped
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="lrss"}[5m]) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The job has completed no checkpoint for 5 minutes.
      - alert: LrssPartitionWithoutLeader
        expr: max by (job, job_name) (flink_taskmanager_job_task_operator_lrss_partitionLeaderless) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A partition of the readings topic has no leader. The TaskManager's log names it.
      - alert: LrssTransactionOpen
        expr: max by (job, job_name) (flink_taskmanager_job_task_operator_lrss_transactionOpen) == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A producer's open transaction holds back the readings. The TaskManager's log names the partition.

  - name: lrss
    rules:
      - alert: LrssUnreachable
        expr: up{job="lrss"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: lrss does not answer.
      - alert: LrssUnhealthy
        expr: lrss_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: lrss is not processing readings. /health names the cause.
      - alert: LrssStalled
        expr: min_over_time(lrss_lag[2m]) > 0 and changes(lrss_records_total[2m]) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Readings are waiting, and none is processed.
      - alert: LrssFallingBehind
        expr: lrss_lag > 1000 and deriv(lrss_lag[10m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Readings arrive faster than lrss processes them.
      - alert: LrssRestarting
        expr: increase(lrss_restarts_total[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: The job keeps failing and resuming.
      # The count is usually above zero from the first scrape, so its rise would not show.
      - alert: LrssReadingsExpired
        expr: lrss_expired_records_total > 0 unless lrss_expired_records_total == lrss_expired_records_total offset 1h
        labels: {severity: warning}
        annotations:
          summary: Kafka deleted readings before lrss read them.
      - alert: LrssMqttMessagesDropped
        expr: increase(lrss_mqtt_dropped_total{reason="queue-full"}[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: MQTT messages of QoS 0 were dropped while Kafka was away or too slow.
      - alert: LrssFaultsNotSent
        expr: lrss_faults_topic_writable == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: lrss may not create or write the faults topic.
      - alert: LrssReadingsRejected
        expr: increase(lrss_network_rejected_total[15m]) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Readings of {{ $labels.network }} have been rejected for an hour.
      # Raise the limit for networks that report less often than hourly.
      - alert: LrssNetworkStale
        expr: lrss_network_step_age_seconds > 3 * 3600
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The newest step of {{ $labels.network }} is more than 3 hours old.
