using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>A tanker network's definition and its ledger.</summary>
internal sealed class TankerState(TankerScenario network, Ledger ledger) : INetworkState
{
    private TankerScenario _network = network;

    public IReadOnlyList<string> Adopt(Scenario changed, ICollection<string> warnings)
    {
        var after = (TankerScenario)changed;
        List<string> orphans = NetworkChange.Orphans(ledger, _network, after);
        if (orphans.Count == 0)
        {
            NetworkChange.Apply(ledger, _network, after, warnings);
            _network = after;
        }

        return orphans;
    }

    public string? FaultOf(DecisionReport report) => new Disruptions(_network, ledger).FaultOf(report);

    public IReadOnlyList<DecisionWithdrawnEvent> Absorb(Input input, ICollection<string> warnings)
    {
        switch (input)
        {
            case DemandForecast forecast:
                ledger.Demand.Record(forecast, ledger.Oldest, warnings);
                return [];
            case StockReading reading:
                ledger.Stocks.Record(reading, ledger.Oldest, warnings);
                return [];
            case PinChange change:
                ledger.Pins.Record(change, _network, ledger.Next, warnings);
                return [];
            default:
                return new Disruptions(_network, ledger).Apply(input);
        }
    }

    public IReadOnlyList<DecisionWithdrawnEvent> Reopen(bool begun, int revision)
    {
        int period = --ledger.Next;
        if (begun)
        {
            return [];
        }

        var withdrawals = new Withdrawals(ledger);
        string reason = $"Revision {revision} replaces it.";
        ledger
            .Sailings.FindAll(sailing => sailing.Departs == period)
            .ForEach(sailing => withdrawals.Take(sailing, sailing.Tankers, reason));
        ledger
            .Batches.FindAll(batch => batch.Departs == period)
            .ForEach(batch => withdrawals.Take(batch, batch.Quantity, reason));
        ledger
            .Hires.FindAll(hire => hire.Period == period)
            .ForEach(hire => withdrawals.Take(hire, hire.Rented, hire.Returned, reason));
        return withdrawals.Notices();
    }

    public IReadOnlyDictionary<string, double> DemandAhead() =>
        _network
            .Tanks()
            .ToDictionary(
                tank => tank.Id,
                tank =>
                    ledger
                        .Demand.Outlook(tank.Id, tank.Demand, ledger.Next, _network.Periods)
                        .Sum(figure => figure.Quantity)
            );

    public Horizon BuildHorizon(Plan? lastPlan, int periodsPassed) =>
        new HorizonBuilder(_network, ledger).Build(((TankerPlan?)lastPlan)?.Shifted(periodsPassed));

    public Horizon WithErrors(Horizon horizon, double? fraction) =>
        new DemandErrors(ledger.Demand, ledger.Stocks, ledger.OilMoves(), ledger.Next).AddTo(
            horizon,
            _network,
            fraction
        );

    public IReadOnlyList<SchedulerEvent> Decide(Plan plan, Func<SchedulerEvent, string> idOf)
    {
        SchedulerEvent[] decisions = [.. FirstPeriod.Decisions(_network, (TankerPlan)plan, ledger.Next)];
        foreach (SchedulerEvent decision in decisions)
        {
            Enter(decision, idOf(decision));
        }

        return decisions;
    }

    public void Advance()
    {
        foreach (Harbour tank in _network.Tanks())
        {
            ledger.Demand.Close(tank.Id, tank.Demand, ledger.Next);
        }

        ledger.Pins.Close(_network, ledger.Next++);
        while (ledger.Next - ledger.Oldest > Input.LookBack)
        {
            ledger.ForgetOldest();
        }
    }

    public string Save() => StoredJson.Write(ledger);

    private void Enter(SchedulerEvent decision, string id)
    {
        switch (decision)
        {
            case RentalEvent rental:
                ledger.Hires.Add(
                    new Hire(id, ledger.Next, rental.Harbour, rental.TankerType)
                    {
                        Rented = rental.Rented,
                        Returned = rental.Returned,
                    }
                );
                break;
            case PipelineFlowEvent flow:
                Pipeline pipe = _network.Pipelines.First(candidate => candidate.Id == flow.Pipeline);
                ledger.Batches.Add(
                    new Batch
                    {
                        Id = id,
                        Published = true,
                        Pipeline = pipe.Id,
                        From = pipe.From,
                        To = pipe.To,
                        Departs = ledger.Next,
                        Arrives = flow.Arrives,
                        Quantity = flow.Quantity,
                    }
                );
                break;
            case DispatchEvent dispatch:
                ledger.Sailings.Add(
                    new Sailing
                    {
                        Id = id,
                        Published = true,
                        Route = dispatch.Route,
                        From = dispatch.From,
                        To = dispatch.To,
                        TankerType = dispatch.TankerType,
                        Tankers = dispatch.Tankers,
                        Departs = ledger.Next,
                        Arrives = dispatch.Arrives,
                        Quantity = dispatch.Quantity,
                    }
                );
                break;
        }
    }
}
