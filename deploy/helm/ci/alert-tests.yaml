# For promtool. All is well for ten minutes, and then everything goes wrong.
rule_files: [rules.json]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - {series: 'up{namespace="ci",job="scheduler"}', values: 1x9 0x10}
      - {series: 'scheduler_store_up{namespace="ci",job="scheduler"}', values: 1x9 0x10}
      - {series: 'scheduler_intake_up{namespace="ci",job="scheduler"}', values: 1x9 0x10}
      - {series: 'scheduler_intake_stuck{namespace="ci",job="scheduler"}', values: 0x9 1x10}
      - {series: 'scheduler_period_overdue{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_missed_periods_total{namespace="ci",job="scheduler",network="coastal"}', values: 2x9 3x10}
      - {series: 'scheduler_outbox_age_seconds{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 60+60x10}
      - {series: 'scheduler_store_ahead_of_clock{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_store_behind_consumers{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_plan_concerns{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_plan_held{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_degraded_periods_total{namespace="ci",job="scheduler",network="coastal"}', values: 1x9 2x10}
      - {series: 'scheduler_plan_violations{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 4x10}
      - {series: 'scheduler_gap_percent{namespace="ci",job="scheduler",network="coastal"}', values: 0.5x9 6x10}
      - {series: 'scheduler_forecast_age_seconds{namespace="ci",job="scheduler",network="coastal"}', values: 690600+60x20}
      - {series: 'scheduler_forecast_drifted{namespace="ci",job="scheduler",network="coastal",site="eastbay"}', values: 0x9 1x10}
      - {series: 'scheduler_network_file_refused{namespace="ci",job="scheduler",network="coastal"}', values: 0x9 1x10}
      - {series: 'scheduler_inputs_total{namespace="ci",job="scheduler",exchange="scheduler.forecasts",outcome="rejected"}', values: _x10 1x10}
      # Another release's trouble is not ours.
      - {series: 'scheduler_plan_held{namespace="ci",job="other",network="coastal"}', values: 1x20}
    promql_expr_test:
      - expr: ALERTS
        eval_time: 9m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 19m
        exp_samples:
          - {labels: '{alertname="SchedulerDown"}', value: 1}
          - {labels: '{alertname="SchedulerStoreDown"}', value: 1}
          - {labels: '{alertname="SchedulerIntakeDown"}', value: 1}
          - {labels: '{alertname="SchedulerIntakeStuck"}', value: 1}
          - {labels: '{alertname="SchedulerPeriodOverdue"}', value: 1}
          - {labels: '{alertname="SchedulerPeriodMissed"}', value: 1}
          - {labels: '{alertname="SchedulerOutboxStuck"}', value: 1}
          - {labels: '{alertname="SchedulerStoreAheadOfClock"}', value: 1}
          - {labels: '{alertname="SchedulerStoreBehindConsumers"}', value: 1}
          - {labels: '{alertname="SchedulerPlanConcerns"}', value: 1}
          - {labels: '{alertname="SchedulerPlanHeld"}', value: 1}
          - {labels: '{alertname="SchedulerPlanDegraded"}', value: 1}
          - {labels: '{alertname="SchedulerPlanViolations"}', value: 1}
          - {labels: '{alertname="SchedulerGapHigh"}', value: 1}
          - {labels: '{alertname="SchedulerForecastStale"}', value: 1}
          - {labels: '{alertname="SchedulerForecastDrifted"}', value: 1}
          - {labels: '{alertname="SchedulerNetworkFileRefused"}', value: 1}
          - {labels: '{alertname="SchedulerInputsRejected"}', value: 1}
