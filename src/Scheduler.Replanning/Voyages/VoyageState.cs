using Optimizer.Pins;
using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>A voyage schedule's definition and its ledger.</summary>
internal sealed class VoyageState(VoyageScenario network, VoyageLedger ledger)
    : NetworkState<VoyageScenario, VoyagePlan>(network)
{
    private readonly CalendarHours _hours = new(network.Calendar!);

    private VoyageDisruptions Disruptions => new(Network, ledger, _hours);

    public override string? FaultOf(DecisionReport report) => Disruptions.FaultOf(report);

    public override IReadOnlyList<DecisionWithdrawnEvent> Absorb(Input input, ICollection<string> warnings)
    {
        switch (input)
        {
            case CargoChange change:
                WarnOfPublished(ledger.Book.Record(change, ledger.Next), $"Message {change.Id}", warnings);
                return [];
            case PinChange change:
                ledger.Pins.Record(change, Network, ledger.Next, warnings);
                if (
                    change.Pin is CargoPin pin
                    && ledger.Book.Entries.ContainsKey(pin.Cargo)
                    && !IsOpenTo(pin, ledger.OpenCargoes())
                )
                {
                    warnings.Add(
                        $"Pin {change.Id} cannot be kept: cargo {pin.Cargo} is withdrawn, over, or already has published calls that settle it."
                    );
                }

                return [];
            case DecisionReport report:
                return Disruptions.Apply(report, warnings);
            default:
                throw new ArgumentException(
                    $"A {input.GetType().Name} is no input of a voyage schedule.",
                    nameof(input)
                );
        }
    }

    /// <summary>The tonnes of each grade that are still to be delivered.</summary>
    public override IReadOnlyDictionary<string, double> DemandAhead()
    {
        ILookup<string, Cargo> deliveries = ledger
            .OpenCargoes()
            .Where(cargo => cargo.Action == CargoAction.Delivery)
            .ToLookup(cargo => cargo.Product);
        return Network.Products.ToDictionary(
            product => product.Id,
            product => deliveries[product.Id].Sum(cargo => cargo.Quantity)
        );
    }

    public override void Advance()
    {
        ledger.Pins.Close(Network, ledger.Next);
        int oldest = Math.Max(1, ++ledger.Document.Next - Input.LookBack);
        ledger.ForgetBefore(oldest, _hours.StartOf(oldest));
    }

    public override string Save() => VoyageDocument.Format.Write(ledger.Document);

    protected override IEnumerable<string> Orphans(VoyageScenario after)
    {
        double opens = _hours.StartOf(ledger.Next);
        HashSet<string> ships = [.. after.Ships.Select(ship => ship.Id)],
            ports = [.. after.Ports.Select(port => port.Id)];
        Func<Cargo, bool> fitted = FitsInto(Network),
            fits = FitsInto(after);
        return ledger
            .Movements.Where(voyage =>
                voyage.Id is not null
                && voyage.FreeAt() > opens
                && (!ships.Contains(voyage.Ship) || voyage.Calls.Any(call => !ports.Contains(call.Port)))
            )
            .Select(voyage =>
                $"the voyage of {voyage.Ship} that ends in period {_hours.PeriodAt(voyage.FreeAt())} (decision {voyage.Id})"
            )
            .Concat(
                after
                    .Ships.Select(ship => ledger.Locate(ship, opens))
                    .Where(ship => !ports.Contains(ship.StartPort))
                    .Select(ship => $"{ship.Id}, which is at or bound for {ship.StartPort}")
            )
            .Concat(
                ledger
                    .OpenCargoes()
                    .Where(cargo => ledger.Book.Entries[cargo.Id].Message is not null && fitted(cargo) && !fits(cargo))
                    .Select(cargo => $"cargo {cargo.Id} of {cargo.Product} at {cargo.Port}")
            );
    }

    protected override void Follow(VoyageScenario after, ICollection<string> warnings)
    {
        // A ship that comes back later under the same id starts from what the file then says.
        foreach (string ship in Network.Ships.Select(known => known.Id).Except(after.Ships.Select(kept => kept.Id)))
        {
            ledger.ForgetShip(ship);
        }

        WarnOfPublished(
            ledger.Book.FollowFile(Network.Cargoes, after.Cargoes, ledger.Next),
            "The network's file",
            warnings
        );
    }

    protected override int StepBack() => --ledger.Document.Next;

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason)
    {
        ShipMovement[] firsts =
        [
            .. ledger.Movements.Where(movement => movement.Period == period).DistinctBy(movement => movement.Ship),
        ];
        return [.. firsts.SelectMany(first => Disruptions.WithdrawFrom(first, reason, reason))];
    }

    // The last plan needs no shifting: its hours count from the calendar's start, and its published calls no longer
    // fit.
    protected override Horizon BuildHorizon(VoyagePlan? lastPlan, int periodsPassed)
    {
        List<string> warnings = [];
        VoyageScenario horizon = Ahead(warnings);

        // A pin outlives the publishing of its cargo, because a cancellation may open that again.
        VoyageScenario booked = Network with
        {
            Cargoes = [.. ledger.Book.Entries.Values.Select(entry => entry.Cargo).OfType<Cargo>()],
        };
        horizon = horizon with
        {
            Pins =
            [
                .. ledger
                    .Pins.InHorizon(booked, ledger.Next, 1, warnings)
                    .Where(pin => IsOpenTo((CargoPin)pin, horizon.Cargoes)),
            ],
        };
        return new Horizon(
            horizon,
            lastPlan,
            warnings,
            [
                .. horizon
                    .Cargoes.Select(cargo => ledger.Book.Entries[cargo.Id].Message)
                    .OfType<string>()
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ],
            ledger.Movements.Where(movement => movement.Period == ledger.Next).Sum(movement => movement.Cost)
        );
    }

    protected override IReadOnlyList<SchedulerEvent> Decide(VoyagePlan plan, Func<SchedulerEvent, string> idOf) =>
        new VoyageOrders(Ahead([]), ledger, _hours).Commit(plan, idOf);

    private static bool IsOpenTo(CargoPin pin, IEnumerable<Cargo> open) =>
        open.Any(cargo => cargo.Id == pin.Cargo && !cargo.ServedBy.Contains(pin.Ship));

    private static Func<Cargo, bool> FitsInto(VoyageScenario network)
    {
        HashSet<string> ports = [.. network.Ports.Select(port => port.Id)],
            products = [.. network.Products.Select(product => product.Id)];
        return cargo => ports.Contains(cargo.Port) && products.Contains(cargo.Product);
    }

    private VoyageScenario Ahead(List<string> warnings)
    {
        ILookup<bool, Cargo> byFit = ledger.OpenCargoes().ToLookup(FitsInto(Network));
        warnings.AddRange(
            byFit[false]
                .Select(cargo =>
                    $"Cargo {cargo.Id} is not planned until the network has its port {cargo.Port} and its grade {cargo.Product}."
                )
        );
        if (byFit[true].Count() > VoyageLimits.Cargoes)
        {
            warnings.Add(
                $"Of {byFit[true].Count()} open cargoes, only the {VoyageLimits.Cargoes} whose windows shut first are planned now."
            );
        }

        double opens = _hours.StartOf(ledger.Next);
        return Network with
        {
            FirstPeriodEnds = _hours.StartOf(ledger.Next + 1),
            Ships = [.. Network.Ships.Select(ship => ledger.Locate(ship, opens))],
            Cargoes =
            [
                .. byFit[true]
                    .Take(VoyageLimits.Cargoes)
                    .Select(cargo =>
                        cargo with
                        {
                            ServedBy = [.. cargo.ServedBy.Intersect(Network.Ships.Select(ship => ship.Id))],
                        }
                    ),
            ],
        };
    }

    /// <summary>A published voyage is fixed, so a person must hear of a change that it does not fit.</summary>
    private void WarnOfPublished(List<string> changed, string source, ICollection<string> warnings)
    {
        ILookup<string, BookedCall> calls = ledger.Calls();
        foreach (string id in changed.Where(calls.Contains))
        {
            Cargo? cargo = ledger.Book.Entries[id].Cargo;
            double published = calls[id].Sum(call => call.Quantity);
            string? misfit =
                cargo is null ? "withdraws"
                : !calls[id].All(call => call.Serves(cargo)) ? "changes the action, port or grade of"
                : published > cargo.Quantity + VoyageRules.QuantityTolerance
                    ? Invariant($"leaves only {cargo.Quantity:#,0.##} t of")
                : calls[id]
                    .Any(call =>
                        call.Start < cargo.Earliest - VoyageRules.TimeTolerance
                        || call.Start > cargo.Latest + VoyageRules.TimeTolerance
                    )
                    ? "moves the window of"
                : null;
            if (misfit is not null)
            {
                warnings.Add(
                    Invariant(
                        $"{source} {misfit} cargo {id}, but published voyages of {string.Join(", ", calls[id].Select(call => call.Ship))} handle {published:#,0.##} t of it as it was. "
                    ) + "They stand unless they are cancelled."
                );
            }
        }
    }
}
