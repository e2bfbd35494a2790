using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>The disruptions and prices of a tanker network's past, as a backtest can use them.</summary>
internal static class PastNews
{
    /// <inheritdoc cref="PlanningKind.ForBacktest"/>
    public static List<PastMessage> ForBacktest(TankerScenario network, IEnumerable<PastMessage> messages)
    {
        List<PastMessage> placed = [];
        Dictionary<string, int> arrivals = network
            .AtSea.Where(leg => leg.Id is not null)
            .ToDictionary(leg => leg.Id!, leg => leg.Arrives);
        foreach (PastMessage message in messages)
        {
            switch (message.Input)
            {
                // A restriction that became known after it began holds only from then, since earlier sailings cannot be
                // undone.
                case Restriction late when message.KnownFrom is int known && known > late.From:
                    placed.AddRange(
                        known > late.To ? [] : [message with { Input = late with { From = known, Starts = null } }]
                    );
                    break;
                case Restriction restriction:
                    placed.Add(message with { KnownFrom = message.KnownFrom ?? restriction.From });
                    break;

                // A delay is known at the latest when the ship was due or when it arrives, even if its message came
                // later.
                case ArrivalDelay { Tankers: null, Part: null } delay
                    when arrivals.TryGetValue(delay.Decision, out int due):
                    int noticed = Math.Min(due, Math.Min(delay.Arrives, message.KnownFrom ?? due));
                    placed.Add(message with { KnownFrom = noticed });
                    arrivals[delay.Decision] = delay.Arrives;
                    break;
                case DecisionReport:
                    throw PlanningKind.NotInABacktest(
                        message,
                        "Of such news it takes only the delay of a whole atSea entry, by its id."
                    );
                default:
                    placed.Add(message);
                    break;
            }
        }

        return placed;
    }

    /// <inheritdoc cref="PlanningKind.WithPastMessages"/>
    public static TankerScenario Applied(TankerScenario network, IReadOnlyList<Input> news, bool foreseen)
    {
        (HorizonTerms terms, Restrictions restrictions) = TermsAfter(network, news);

        string HarbourOf(AtSea leg) => network.Routes.First(route => route.Id == leg.Route).To;

        // A ship may have sailed before its harbour was known to close, or its berth to be wanted by a late one. No plan
        // could have helped the wait or the crowding that followed.
        HashSet<string> late = [.. news.OfType<ArrivalDelay>().Select(delay => delay.Decision)];
        HashSet<string> crowded = foreseen
            ? []
            :
            [
                .. news.OfType<HarbourChange>().Select(change => change.Harbour),
                .. network.AtSea.Where(leg => late.Contains(leg.Id ?? "")).Select(HarbourOf),
            ];
        HorizonTerms ofRoutes = foreseen
            ? terms
            : TermsAfter(network, news.Where(input => input is not HarbourChange)).Terms;
        Harbour Lenient(Harbour harbour) =>
            crowded.Contains(harbour.Id) && !harbour.Loads()
                ? harbour.WithBerths(null) with
                {
                    MaxWait = InputLimits.Periods,
                }
                : harbour;
        AtSea Delayed(AtSea leg)
        {
            int arrives = news.OfType<ArrivalDelay>().LastOrDefault(delay => delay.Decision == leg.Id)?.Arrives
                ?? leg.Arrives;
            return leg with { Arrives = leg.Quantity > 0 ? restrictions.FirstOpen(HarbourOf(leg), arrives) : arrives };
        }

        return network with
        {
            TankerTypes = [.. network.TankerTypes.Select(terms.Of)],
            Harbours = [.. network.Harbours.Select(terms.Of).Select(Lenient)],
            Contracts = [.. network.Contracts.Select(terms.Of)],
            Routes = [.. network.Routes.Select(ofRoutes.Of)],
            Pipelines = [.. network.Pipelines.Select(terms.Of)],
            AtSea = [.. network.AtSea.Select(Delayed)],
        };
    }

    private static (HorizonTerms Terms, Restrictions Restrictions) TermsAfter(
        TankerScenario network,
        IEnumerable<Input> news
    )
    {
        TankerLedger ledger = NetworkChange.Begin(network, 1);
        var state = new TankerState(network, ledger);
        foreach (Input input in news.Where(input => input is Restriction or PriceChange))
        {
            state.Absorb(input, new Remarks());
        }

        return (
            new HorizonTerms(
                network,
                ledger,
                new EarlierRevision(ledger),
                new PeriodCalendar(network.Calendar!).StartOf(1)
            ),
            new Restrictions(network, ledger)
        );
    }
}
