using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;

namespace Scheduler.Worker.Pages;

/// <summary>What only one kind of plan shows.</summary>
internal abstract class Pictures
{
    public static Pictures Of(PlanView view) =>
        view.Scenario switch
        {
            TankerScenario => new TankerPictures(view),
            RoadScenario => new RoadPictures(view),
            VoyageScenario => new VoyagePictures(view),
            _ => throw new NotSupportedException($"There are no pictures of a '{view.Scenario.Kind}' plan."),
        };

    /// <summary>
    /// What is to be done now: the headings of <see cref="Layout.Table"/>, and a row for each decision.
    /// </summary>
    public abstract (string[] Headings, IReadOnlyList<object?[]> Rows) Now();

    /// <summary>The cards that show how things move.</summary>
    public abstract IEnumerable<Html> Cards();
}
