using Optimizer.Tankers;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Tankers;

/// <summary>What a plan lifts in each contract's windows, against their minimum and maximum.</summary>
internal static class ContractCard
{
    public static Html Of(PlanView view, TankerScenario network, IEnumerable<Passage> passages)
    {
        ILookup<string?, Passage> lifts = passages.ToLookup(leg => leg.Source);
        object?[] Row(Contract contract, LiftingWindow window)
        {
            double planned = lifts[contract.Id]
                    .Where(leg => leg.Departs >= window.From && leg.Departs <= window.To)
                    .Sum(leg => leg.Quantity),
                missing = window.Min - window.Lifted - planned;
            return
            [
                contract.Id,
                contract.Grade,
                Span(Math.Max(1, view.Absolute(window.From)), view.Absolute(window.To), view.Calendar),
                Number(window.Lifted),
                Number(planned),
                Number(window.Min),
                Number(window.Max),
                missing < 0.005 ? null
                : window.To > network.Periods ? Layout.Badge($"{Number(missing)} after the horizon", Tone.Plain)
                : Layout.Badge($"{Number(missing)} short", Tone.Warn),
            ];
        }

        return Layout.Card(
            "contracts",
            "Contracts",
            $"Each lifting window that the horizon reaches{PlanView.In(view.Quantity)}.",
            Layout.Table(
                ["Contract", "Grade", "Periods", "#Lifted", "#Planned", "#Minimum", "#Maximum", ""],
                network.Contracts.SelectMany(
                    contract =>
                        contract
                            .Windows.Where(window => window.To >= 1 && window.From <= network.Periods)
                            .DefaultIfEmpty(new LiftingWindow(1, network.Periods)),
                    Row
                )
            )
        );
    }
}
