using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Pins;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Voyages;

/// <summary>A voyage schedule's definition and its ledger.</summary>
internal sealed class VoyageState(VoyageScenario network, VoyageLedger ledger)
    : NetworkState<VoyageScenario, VoyagePlan>(network)
{
    private readonly CalendarHours _hours = new(network.Calendar!);

    private VoyageDisruptions Disruptions => new(Network, ledger, _hours);

    private ShipPositions Positions => new(Network, ledger, _hours);

    public override PinBook Pins => ledger.Pins;

    public override IEnumerable<StandingOrder> StandingOrders() => StandingVoyages.Of(ledger, _hours);

    public override Scenario Booked() =>
        Network with
        {
            Cargoes = [.. ledger.Book.Entries.Values.Select(entry => entry.Cargo).OfType<Cargo>()],
        };

    public override string? FaultOf(DecisionReport report) =>
        report is ShipPosition position ? Positions.FaultOf(position) : Disruptions.FaultOf(report);

    public override IReadOnlyList<SchedulerEvent> Absorb(Input input, Remarks remarks)
    {
        switch (input)
        {
            case CargoChange change:
                PublishedCargoes.WarnOf(
                    ledger,
                    ledger.Book.Record(change, ledger.Next, remarks),
                    $"Message {change.Id}",
                    remarks
                );
                return [];
            case PinChange change:
                ledger.Pins.Record(change, Network, ledger.Next, remarks);
                if (
                    change.Pin is CargoPin pin
                    && ledger.Book.Entries.ContainsKey(pin.Cargo)
                    && !VoyageHorizon.IsOpenTo(pin, ledger.OpenCargoes())
                )
                {
                    remarks.Raise(
                        $"Pin {change.Id} cannot be kept: cargo {pin.Cargo} is withdrawn, over, or already has published calls that settle it."
                    );
                }

                return [];
            case ShipPosition position:
                return Positions.Apply(position, remarks);
            case DecisionReport report:
                return Disruptions.Apply(report, remarks);
            default:
                throw new ArgumentException(
                    $"A {input.GetType().Name} is no input of a voyage schedule.",
                    nameof(input)
                );
        }
    }

    public override Retraction Retract(Input input, Remarks remarks) =>
        input switch
        {
            CargoChange change => RetractCargoes(change, remarks),
            PinChange change => ledger.Pins.Retract(change),
            ShipPosition position => Positions.Retract(position, remarks),
            _ => Disruptions.Retract((ArrivalDelay)input, remarks),
        };

    // The time of an order matters only to readings and restrictions within a period, and a voyage schedule takes
    // neither.
    public override void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment) { }

    public override void MarkReported(PlanCommittedEvent plan) =>
        ledger
            .Movements.FindAll(voyage => voyage is { Id: not null, Delay: not null })
            .ForEach(voyage => voyage.LatenessReported = true);

    public override void Recover(SchedulerEvent published)
    {
        if (published is VoyageEvent { Calls: null or [] })
        {
            throw new RefusalException("A voyage needs calls.");
        }

        if (published is VoyageEvent voyage)
        {
            RefusalException.ThrowIfUnknown("ship", [voyage.Ship], "ship", Network.Ships.Select(ship => ship.Id));
            RefusalException.ThrowIfUnknown(
                "port",
                voyage.Calls.Select(call => call.Port),
                "port",
                Network.Ports.Select(port => port.Id)
            );
            ledger.Movements.Add(PeriodVoyages.MovementOf(voyage, ledger, _hours));
        }
        else if (
            published is DecisionWithdrawnEvent notice
            && ledger.Movements.Find(known => known.Id == notice.Decision) is ShipMovement withdrawn
        )
        {
            ledger.WithdrawFrom(withdrawn, notice.Reason, notice.Reason);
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

    public override double? CostOfNextPeriod() =>
        ledger.Movements.Where(movement => movement.Period == ledger.Next).Sum(movement => movement.Cost);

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
        Func<Cargo, bool> fitted = VoyageHorizon.FitsInto(Network),
            fits = VoyageHorizon.FitsInto(after);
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

    protected override void Follow(VoyageScenario after, Remarks remarks)
    {
        // A ship that comes back later under the same id starts from what the file then says.
        foreach (Ship ship in Network.Ships.ExceptBy(after.Ships.Select(kept => kept.Id), known => known.Id))
        {
            remarks.Raise(
                $"The network's file no longer has {ship.Id}, which was at {ledger.Locate(ship, 0).StartPort}. Its position is forgotten."
            );
            ledger.ForgetShip(ship.Id);
        }

        string[] open = [.. ledger.OpenCargoes().Select(cargo => cargo.Id)];
        List<string> changed = ledger.Book.FollowFile(Network.Cargoes, after.Cargoes, ledger.Next);
        PublishedCargoes.WarnOf(ledger, changed, "The network's file", remarks);
        if (changed.Intersect(open).Where(id => ledger.Book.Entries[id].Cargo is null).ToArray() is [_, ..] dropped)
        {
            remarks.Raise(
                $"The network's file no longer has these open cargoes, which are withdrawn: {string.Join(", ", dropped)}."
            );
        }
    }

    protected override int StepBack() => --ledger.Document.Next;

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason)
    {
        ShipMovement[] firsts =
        [
            .. ledger
                .Movements.Where(movement => movement.Period == period && !movement.IsPosition())
                .DistinctBy(movement => movement.Ship),
        ];
        return [.. firsts.SelectMany(first => ledger.WithdrawFrom(first, reason, reason))];
    }

    protected override Horizon BuildHorizon(VoyagePlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom) =>
        new VoyageHorizon(Network, ledger, _hours, ordersFrom).Build(lastPlan);

    protected override IReadOnlyList<SchedulerEvent> Decide(
        VoyageScenario horizon,
        VoyagePlan plan,
        Commitment commitment
    )
    {
        VoyageScenario ahead = new VoyageHorizon(Network, ledger, _hours, commitment.OrdersFrom).Ahead([]);
        VoyagePlan open = commitment.Period == 1 ? plan : (VoyagePlan)ProblemKinds.Of(plan).StillOpen(plan, ahead);
        return new PeriodVoyages(ahead, ledger, _hours).Commit(open, commitment.IdOf);
    }

    private Retraction RetractCargoes(CargoChange change, Remarks remarks)
    {
        HashSet<string> freed = ledger.Book.Retract(change, Network.Cargoes, ledger.Next);
        if (freed.Where(ledger.Calls().Contains).Order(StringComparer.Ordinal).ToArray() is [_, ..] published)
        {
            remarks.Raise(
                $"Published voyages call for {string.Join(", ", published)}, of which the retracted {change.Id} spoke. They stand unless they are cancelled."
            );
        }

        return new Retraction(other =>
            other is CargoChange rival
                ? rival with
                {
                    Cargoes = [.. rival.Cargoes.Where(cargo => freed.Contains(cargo.Id))],
                    Withdrawn = [.. rival.Withdrawn.Where(freed.Contains)],
                }
                : null
        );
    }
}
