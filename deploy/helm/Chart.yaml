apiVersion: v2
name: scheduler
description: Plans crude oil transport period after period and publishes each period's dispatches as events.
type: application
version: 0.2.0
appVersion: "0.2.0"
kubeVersion: ">=1.27.0-0"
