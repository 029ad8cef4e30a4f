# docs/reference/operations.md says what to do on each.
groups:
  - name: allocator
    rules:
      - alert: AllocatorDown
        expr: up{job="allocator"} == 0 or absent(up{job="allocator"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: An instance does not answer.
      - alert: AllocatorNotReady
        expr: allocator_ready == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: An instance cannot dispatch.
      - alert: AllocatorFallingBehind
        expr: allocator_lag_records > 10000 or allocator_lag_seconds > 60
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: Input arrives faster than it is applied.
      - alert: AllocatorRejectingInput
        expr: sum(rate(allocator_rejections_total[5m])) > 0.01 * sum(rate(allocator_events_total[5m]))
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: More than 1% of the input is rejected.
      - alert: AllocatorTasksExpiring
        expr: sum(rate(allocator_expirations_total[15m])) > 0.05 * sum(rate(allocator_events_total{type="TaskPublished"}[15m]))
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: More than 5% of the tasks expire.
      - alert: AllocatorSlowRounds
        expr: histogram_quantile(0.99, sum by (le) (rate(allocator_round_seconds_bucket[10m]))) > 2.5
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Rounds hold up the zones beside them.
      - alert: AllocatorZoneSetAside
        expr: allocator_zones_set_aside > 0
        labels:
          severity: critical
        annotations:
          summary: A zone dispatches nothing, since one of its rounds or timers failed.
      - alert: AllocatorBudgetNearlyUsed
        expr: allocator_state_bytes > 0.8 * allocator_state_budget_bytes
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: New tasks and workers will soon be rejected.
      - alert: AllocatorHeapNearlyFull
        expr: sum by (instance) (min_over_time(jvm_memory_used_bytes{job="allocator", area="heap"}[10m])) > 0.8 * sum by (instance) (jvm_memory_max_bytes{job="allocator", area="heap"} > 0)
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: The heap stays more than 80% full.
