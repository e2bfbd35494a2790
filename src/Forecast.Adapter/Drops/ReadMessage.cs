using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter.Drops;

/// <summary>A message, and the input that it is to each network that it concerns.</summary>
internal sealed record ReadMessage(Envelope Envelope, List<(ScheduledNetwork Network, Input Input)> Inputs)
{
    /// <summary>Whether it is news of a decision, which only the store can confirm.</summary>
    public bool NeedsStore => Inputs.Exists(each => each.Input is DecisionReport);
}
