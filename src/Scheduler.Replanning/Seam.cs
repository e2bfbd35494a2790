using System.Runtime.CompilerServices;

// The internals that the other production assemblies may use, by namespace. The build refuses any other (RS0035). Only
// the host, which puts the parts together, sees the store and the cycle, and none sees a kind's own folder.
[assembly: RestrictedInternalsVisibleTo(
    "Forecast.Adapter",
    "Scheduler.Replanning.Calendars",
    "Scheduler.Replanning.Documents",
    "Scheduler.Replanning.Inputs",
    "Scheduler.Replanning.Kinds",
    "Scheduler.Replanning.Networks",
    "Scheduler.Replanning.Operations",
    "Scheduler.Replanning.Runtime"
)]
[assembly: RestrictedInternalsVisibleTo(
    "Scheduler.Web",
    "Scheduler.Replanning.Backtests",
    "Scheduler.Replanning.Calendars",
    "Scheduler.Replanning.Networks",
    "Scheduler.Replanning.Operations",
    "Scheduler.Replanning.Runtime"
)]
[assembly: RestrictedInternalsVisibleTo(
    "scheduler",
    "Scheduler.Replanning.Backtests",
    "Scheduler.Replanning.Calendars",
    "Scheduler.Replanning.Cycles",
    "Scheduler.Replanning.Documents",
    "Scheduler.Replanning.Inputs",
    "Scheduler.Replanning.Kinds",
    "Scheduler.Replanning.Networks",
    "Scheduler.Replanning.Operations",
    "Scheduler.Replanning.Outbox",
    "Scheduler.Replanning.Runtime",
    "Scheduler.Replanning.Storage"
)]
