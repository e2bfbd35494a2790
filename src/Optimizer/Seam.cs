using System.Runtime.CompilerServices;

// The internals that the other production assemblies may use, by namespace. The build refuses any other (RS0035), so a
// solver's own types can change without a look outside this project. The runtime's namespace is listed for
// this attribute, which Scheduler.Replanning uses too.
[assembly: RestrictedInternalsVisibleTo(
    "Scheduler.Replanning",
    "Optimizer.Kinds",
    "Optimizer.Files",
    "Optimizer.Insight",
    "Optimizer.Pins",
    "Optimizer.Shifts",
    "Optimizer.Shifts.Files",
    "Optimizer.Shifts.Insight",
    "Optimizer.Tankers.Files",
    "Optimizer.Tankers.Ships",
    "Optimizer.Voyages.Files",
    "Optimizer.Voyages.Insight",
    "System.Runtime.CompilerServices"
)]
[assembly: RestrictedInternalsVisibleTo(
    "Forecast.Adapter",
    "Optimizer.Kinds",
    "Optimizer.Files",
    "Optimizer.Insight",
    "Optimizer.Pins"
)]
[assembly: RestrictedInternalsVisibleTo(
    "Scheduler.Web",
    "Optimizer.Kinds",
    "Optimizer.Files",
    "Optimizer.Insight",
    "Optimizer.Shifts",
    "Optimizer.Shifts.Insight",
    "Optimizer.Tankers.Files",
    "Optimizer.Voyages.Insight"
)]
[assembly: RestrictedInternalsVisibleTo(
    "scheduler",
    "Optimizer.Kinds",
    "Optimizer.Files",
    "Optimizer.Insight",
    "Optimizer.Tankers.Files"
)]
