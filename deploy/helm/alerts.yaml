# $OWN selects this release's series. $GAP and $AGE are the thresholds under "alerts" in the values.
# Every replica reports the store's figures, so they are taken once for each network.
- alert: SchedulerDown
  expr: absent(up{$OWN} == 1)
  for: 5m
  severity: critical
  summary: No replica answers, so nothing is being planned.
- alert: SchedulerStoreDown
  expr: max by (namespace, job) (scheduler_store_up{$OWN}) == 0
  for: 5m
  severity: critical
  summary: No replica can read the store.
- alert: SchedulerIntakeDown
  expr: max by (namespace, job) (scheduler_intake_up{$OWN}) == 0
  for: 5m
  severity: critical
  summary: No replica takes messages from the broker.
# One stuck replica is enough, since it may hold a message that the others never see.
- alert: SchedulerIntakeStuck
  expr: max by (namespace, job) (scheduler_intake_stuck{$OWN}) == 1
  for: 2m
  severity: critical
  summary: A message or a file can be neither stored nor rejected, and those behind it wait.
- alert: SchedulerPeriodOverdue
  expr: max by (namespace, job, network) (scheduler_period_overdue{$OWN}) == 1
  for: 2m
  severity: critical
  summary: "A period of {{ $labels.network }} is due and has no plan."
- alert: SchedulerPeriodMissed
  expr: delta((max by (namespace, job, network) (scheduler_missed_periods_total{$OWN}))[1d:1m]) > 0
  for: 0m
  severity: warning
  summary: "A period of {{ $labels.network }} passed with no plan in the last day."
- alert: SchedulerOutboxStuck
  expr: max by (namespace, job, network) (scheduler_outbox_age_seconds{$OWN}) > 120
  for: 3m
  severity: critical
  summary: "Events of {{ $labels.network }} are committed but do not reach the broker."
- alert: SchedulerStoreAheadOfClock
  expr: max by (namespace, job, network) (scheduler_store_ahead_of_clock{$OWN}) == 1
  for: 0m
  severity: critical
  summary: "{{ $labels.network }} has closed a period that has yet to come, and plans nothing until then."
- alert: SchedulerStoreBehindConsumers
  expr: max by (namespace, job, network) (scheduler_store_behind_consumers{$OWN}) == 1
  for: 0m
  severity: critical
  summary: "The store of {{ $labels.network }} lacks published events, and plans nothing until it has them."
- alert: SchedulerPlanConcerns
  expr: max by (namespace, job, network) (scheduler_plan_concerns{$OWN}) > 0
  for: 0m
  severity: warning
  summary: "Something of {{ $labels.network }} was lost, late or passed over."
- alert: SchedulerPlanHeld
  expr: max by (namespace, job, network) (scheduler_plan_held{$OWN}) == 1
  for: 0m
  severity: critical
  summary: "A plan of {{ $labels.network }} waits for a person, and nothing sails until then."
- alert: SchedulerPlanDegraded
  expr: delta((max by (namespace, job, network) (scheduler_degraded_periods_total{$OWN}))[1d:1m]) > 0
  for: 0m
  severity: warning
  summary: "The solver of {{ $labels.network }} overran, crashed or ran out of memory in the last day."
- alert: SchedulerPlanViolations
  expr: max by (namespace, job, network) (scheduler_plan_violations{$OWN}) > 0
  for: 0m
  severity: warning
  summary: "A limit gives way in the last plan of {{ $labels.network }}."
- alert: SchedulerGapHigh
  expr: max by (namespace, job, network) (scheduler_gap_percent{$OWN}) > $GAP
  for: 0m
  severity: warning
  summary: "The last plan of {{ $labels.network }} may be far from the cheapest."
- alert: SchedulerForecastStale
  expr: min by (namespace, job, network) (scheduler_forecast_age_seconds{$OWN}) > $AGE
  for: 0m
  severity: warning
  summary: "{{ $labels.network }} is being planned on old forecasts."
- alert: SchedulerForecastDrifted
  expr: max by (namespace, job, network) (scheduler_forecast_drifted{$OWN}) == 1
  for: 0m
  severity: info
  summary: "A forecast of {{ $labels.network }} has drifted from what is used."
- alert: SchedulerNetworkFileRefused
  expr: max by (namespace, job, network) (scheduler_network_file_refused{$OWN}) == 1
  for: 5m
  severity: warning
  summary: "The file of {{ $labels.network }} is unreadable, or its change was refused."
# A counter's series begins with its first count, which increase() alone would not see.
- alert: SchedulerInputsRejected
  expr: >-
    sum by (namespace, job, exchange) (
    (scheduler_inputs_total{$OWN,outcome="rejected"} unless scheduler_inputs_total{$OWN,outcome="rejected"} offset 1h)
    or increase(scheduler_inputs_total{$OWN,outcome="rejected"}[1h])) > 0
  for: 0m
  severity: warning
  summary: "Messages on {{ $labels.exchange }} went to its error queue in the last hour."
