using Optimizer;
using Optimizer.Files;

namespace Scheduler.Worker.Commands;

/// <summary>The scenario and the plan that a command names.</summary>
internal static class InputFiles
{
    /// <summary>Reads both, shows their warnings, and reports the faults of both at once.</summary>
    public static (Scenario Scenario, Plan? Plan) Read(string scenarioPath, string? planPath)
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
        Plan? plan = planPath is null ? null : Attempt(() => PlanFile.Read(planPath));
        if (scenario is not null && plan is not null && plan.Kind != scenario.Scenario.Kind)
        {
            faults.Add(new InputFault(planPath!, "", null, $"This is a {plan.Kind} plan, but the scenario is a {scenario.Scenario.Kind} one.", "Name a plan of that scenario."));
        }

        if (scenario is null || faults.Count > 0)
        {
            throw new BadInputException(faults);
        }

        PlanSummary.WriteWarnings(Console.Error, [.. scenario.Warnings, .. plan?.Warnings.Select(warning => $"From the plan: {warning}") ?? []]);
        return (scenario.Scenario, plan);
    }
}
