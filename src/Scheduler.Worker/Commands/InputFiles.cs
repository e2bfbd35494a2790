using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Worker.Commands;

/// <summary>The scenario and the plan that a command names.</summary>
internal static class InputFiles
{
    /// <summary>
    /// Reads them, shows their warnings, and reports the faults of all at once. A forecast replaces the scenario's own.
    /// </summary>
    public static (Scenario Scenario, Plan? Plan) Read(
        string scenarioPath,
        string? planPath,
        ForecastFile? forecast = null
    )
    {
        List<InputFault> faults = [];
        T? Attempt<T>(Func<T> read)
            where T : class
        {
            try
            {
                return read();
            }
            catch (BadInputException error)
            {
                faults.AddRange(error.Faults);
                return null;
            }
        }

        ScenarioReadResult? scenario = Attempt(() => NetworkWorkbook.ReadAny(scenarioPath));
        List<string> notes = [];
        Scenario? forecasted =
            scenario is null || forecast is null
                ? null
                : Attempt(() => ScenarioTables.WithForecast(scenario.Scenario, forecast.Path, forecast.Options, notes));
        Plan? plan = planPath is null ? null : Attempt(() => PlanFile.Read(planPath));
        if (scenario is not null && plan is not null && plan.Kind != scenario.Scenario.Kind)
        {
            faults.Add(
                new InputFault(
                    planPath!,
                    "",
                    null,
                    $"This is a {plan.Kind} plan, but the scenario is a {scenario.Scenario.Kind} one.",
                    "Name a plan of that scenario."
                )
            );
        }

        if (scenario is null || faults.Count > 0)
        {
            throw new BadInputException(faults);
        }

        PlanSummary.WriteWarnings(
            Console.Error,
            [
                .. scenario.Warnings,
                .. notes.Select(note => $"{forecast!.Path}: {note}"),
                .. plan?.Warnings.Select(warning => $"From the plan: {warning}") ?? [],
            ]
        );
        return (forecasted ?? scenario.Scenario, plan);
    }
}

/// <summary>A table of demand or cargoes, and what a person says of it.</summary>
internal sealed record ForecastFile(string Path, TableOptions Options);
