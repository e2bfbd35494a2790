using Optimizer.Files;
using Optimizer.Tankers;

namespace Scheduler.Worker.Commands;

/// <summary>The scenario and the plan that a command names.</summary>
internal static class InputFiles
{
    /// <summary>Reads both, shows their warnings, and reports the faults of both at once.</summary>
    public static (TankerScenario Scenario, TankerPlan? Plan) Read(string scenarioPath, string? planPath)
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

        ScenarioReadResult? scenario = Attempt(() => ScenarioFile.Read(scenarioPath));
        TankerPlan? plan = planPath is null ? null : Attempt(() => (TankerPlan)PlanFile.Read(planPath));
        if (scenario is null || faults.Count > 0)
        {
            throw new BadInputException(faults);
        }

        PlanSummary.WriteWarnings(Console.Error, [.. scenario.Warnings, .. plan?.Warnings.Select(warning => $"From the plan: {warning}") ?? []]);
        return ((TankerScenario)scenario.Scenario, plan);
    }
}
