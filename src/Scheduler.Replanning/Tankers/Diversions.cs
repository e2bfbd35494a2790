using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>Sends laden tankers to another harbour, or back to their own.</summary>
internal sealed class Diversions(TankerScenario network, TankerLedger ledger)
{
    private const string DivertedBy = "Diverted by disruption ";

    /// <summary>Why some tankers cannot be diverted so, or null if they can.</summary>
    public string? FaultOf(Diversion diversion, ReportedParts parts)
    {
        if (parts.Movements is not [Sailing { Cargoes: not null } sailing, ..])
        {
            return $"decision: '{parts.Decision}' is no laden sailing, and only such can be diverted.";
        }

        if (RouteTo(diversion.Harbour, sailing) is null)
        {
            return $"harbour: no laden route leads to '{diversion.Harbour}'.";
        }

        string[] tanks = TanksFor(diversion, sailing);
        if (tanks.Length == 0)
        {
            return $"tank: {(diversion.Tank is null ? "no tank" : $"no tank '{diversion.Tank}'")} at {diversion.Harbour} takes {sailing.Grade ?? "oil with no grade"}.";
        }

        if (tanks.Length > 1)
        {
            return $"tank: several at {diversion.Harbour} take this oil. Name one of: {string.Join(", ", tanks)}.";
        }

        if (ArrivalOf(diversion, sailing) is not int arrives)
        {
            return "arrives: the network does not tell when these tankers can be there. Give the period.";
        }

        return arrives <= sailing.Departs || arrives < ledger.Oldest
            ? $"arrives: {arrives} is too early; '{parts.Decision}' cannot arrive before period {sailing.Departs + 1 ?? ledger.Oldest}."
            : null;
    }

    public List<SchedulerEvent> Apply(Diversion diversion, ReportedParts parts, Remarks remarks)
    {
        if (
            parts
                .Movements.OfType<Sailing>()
                .Select(sailing => sailing.Diverted)
                .FirstOrDefault(known => known?.IssuedAt > diversion.IssuedAt)
            is Redirection later
        )
        {
            remarks.RaiseOverruled(
                $"Disruption {diversion.Id}",
                later.By,
                later.IssuedAt,
                $"decision {parts.Decision}"
            );
        }

        // A rewind or a recovery enters the published notice before this message is used again. The sailing is then
        // diverted already, and lacks only the time of issue.
        Sailing[] entered =
        [
            .. parts
                .Movements.OfType<Sailing>()
                .Where(sailing =>
                    sailing.Diverted?.By == diversion.Id && sailing.Diverted.IssuedAt < diversion.IssuedAt
                ),
        ];
        if (entered.Length > 0)
        {
            Array.ForEach(entered, sailing =>
                sailing.Diverted = sailing.Diverted! with { IssuedAt = diversion.IssuedAt }
            );
            return [];
        }

        List<SchedulerEvent> notices = [];
        foreach (
            Sailing sailing in parts.SplitOff(ledger, diversion.Tankers, part =>
                !(((Sailing)part).Diverted?.IssuedAt > diversion.IssuedAt)
            )
        )
        {
            // A delay that was issued later already speaks of the new harbour.
            int arrives =
                sailing.DelayedAt > diversion.IssuedAt ? sailing.Arrives : ArrivalOf(diversion, sailing)!.Value;
            notices.Add(Divert(sailing, diversion, arrives));
        }

        return notices;
    }

    public List<SchedulerEvent> Retract(Diversion diversion)
    {
        List<SchedulerEvent> notices = [];
        foreach (Sailing sailing in ledger.Sailings.Where(sailing => sailing.Diverted?.By == diversion.Id))
        {
            (Berthing before, sailing.Diverted) = (sailing.Diverted!.Before, null);
            notices.Add(
                Send(
                    sailing,
                    before with
                    {
                        Arrives = Math.Max(before.Arrives, ledger.Oldest),
                    },
                    $"Disruption {diversion.Id} was retracted."
                )
            );
        }

        return notices;
    }

    /// <summary>Enters what a published notice says.</summary>
    public void Recover(DiversionEvent notice)
    {
        string cause =
            notice.Reason.StartsWith(DivertedBy, StringComparison.Ordinal) && notice.Reason.EndsWith('.')
                ? notice.Reason[DivertedBy.Length..^1]
                : notice.Id;
        foreach (string cargo in notice.Cargoes ?? [])
        {
            var diversion = new Diversion(
                cause,
                DateTimeOffset.MinValue,
                "",
                null,
                notice.To,
                notice.Tank,
                notice.Arrives
            )
            {
                Part = new NamedPart(null, cargo),
            };
            if (new ReportedParts(ledger, diversion) is var parts && FaultOf(diversion, parts) is null)
            {
                // A notice has no time of issue. It is the newest word, whatever the ledger knew before.
                Sailing sailing = parts.SplitOff(ledger, 1, _ => true)[0];
                Divert(
                    sailing,
                    diversion with
                    {
                        IssuedAt = sailing.Diverted?.IssuedAt ?? diversion.IssuedAt,
                    },
                    notice.Arrives
                );
            }
        }
    }

    private DiversionEvent Divert(Sailing sailing, Diversion diversion, int arrives)
    {
        Berthing before = sailing.Diverted?.Before
            ?? new Berthing(sailing.To, sailing.Tank, sailing.Arrives, sailing.Wait);
        string tank = TanksFor(diversion, sailing)[0];
        sailing.Diverted = new Redirection(
            diversion.Id,
            diversion.IssuedAt,
            RouteTo(diversion.Harbour, sailing)!.Id,
            before
        );
        return Send(
            sailing,
            new Berthing(diversion.Harbour, tank == diversion.Harbour ? null : tank, arrives, null),
            $"{DivertedBy}{diversion.Id}."
        );
    }

    private DiversionEvent Send(Sailing sailing, Berthing where, string reason)
    {
        sailing.To = where.Harbour;
        sailing.Tank = where.Tank;
        sailing.Arrives = where.Arrives;
        sailing.Planned = where.Arrives;
        sailing.Wait = where.Wait;
        sailing.Announced = null;
        return new DiversionEvent
        {
            Decision = sailing.Id ?? sailing.Cargoes![0],
            To = sailing.To,
            Tank = sailing.Tank,
            Arrives = sailing.Arrives,
            ArrivesAt = new PeriodCalendar(network.Calendar!).StartOf(sailing.Arrives),
            Ships = sailing.Ships,
            Cargoes = sailing.Cargoes,
            Reason = reason,
        };
    }

    /// <summary>
    /// A laden route into a harbour: if it can, one from the sailing's own origin, for its type, and the shortest.
    /// </summary>
    private Route? RouteTo(string harbour, Sailing sailing) =>
        network
            .Routes.Where(route =>
                route.To == harbour && network.HarbourOf(route.From).IsLadenTo(network.HarbourOf(harbour))
            )
            .MinBy(route =>
                (route.From != sailing.From, !route.TankerTypes().Contains(sailing.TankerType), route.LeadTime)
            );

    private string[] TanksFor(Diversion diversion, Sailing sailing) =>
        [
            .. network
                .HarbourOf(diversion.Harbour)
                .AllTanks()
                .Where(tank => (diversion.Tank ?? tank.Id) == tank.Id && tank.CostOf(sailing.Grade) is not null)
                .Select(tank => tank.Id),
        ];

    private int? ArrivalOf(Diversion diversion, Sailing sailing) =>
        diversion.Arrives
        ?? (
            RouteTo(diversion.Harbour, sailing) is Route route
            && route.From == sailing.From
            && sailing.Departs is int departs
                ? Math.Max(departs + route.LeadTime, (diversion.IssuedIn ?? 0) + 1)
                : null
        );
}
