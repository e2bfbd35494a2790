using Optimizer.Files;
using static Optimizer.Tankers.Mirplib.MirplibInstance;

namespace Optimizer.Tankers.Mirplib;

/// <summary>A plan as MIRPLib sees it: the operations of each vessel, and the spot trades. Periods count from 0.</summary>
internal sealed class MirplibSolution
{
    private readonly MirplibInstance _instance;

    // By vessel: its operations so far, and the port where it is, or will be, empty from a period on.
    private readonly List<Operation>[] _operations;
    private readonly Operation?[] _empty;
    private readonly Trade[] _trades;

    /// <exception cref="RefusalException">The plan leaves a vessel no chance to load.</exception>
    public MirplibSolution(MirplibInstance instance, TankerScenario scenario, TankerPlan plan)
    {
        _instance = instance;
        _operations = [.. instance.Vessels.Select(_ => new List<Operation>())];
        _empty = new Operation?[instance.Vessels.Count];
        Dictionary<string, int> tanks = Numbered(instance.Ports.Count, MirplibNetwork.TankId);
        _trades = [.. plan.Spot.Select(trade => new Trade(tanks[trade.Tank], trade.Period - 1, trade.Quantity))];
        Begin(plan);
        Sail(scenario, plan);
        for (int vessel = 0; vessel < _operations.Length; vessel++)
        {
            if (_operations[vessel].Count == 0)
            {
                LoadAndLeave(vessel);
            }
        }
    }

    public string ToJson() =>
        JsonText.Write(writer =>
        {
            writer.WriteNumber(
                "cost",
                _instance.Vessels.Select((_, vessel) => CostOf(vessel)).Sum()
                    + _trades.Sum(trade => trade.Quantity * _instance.SpotCost(trade.Period))
            );
            writer.WriteStartArray("vessels");
            foreach (List<Operation> operations in _operations)
            {
                writer.WriteStartArray();
                foreach (Operation operation in operations)
                {
                    writer.WriteStartObject();
                    writer.WriteNumber("port", operation.Port);
                    writer.WriteNumber("period", operation.Period);
                    writer.WriteEndObject();
                }

                writer.WriteEndArray();
            }

            writer.WriteEndArray();
            writer.WriteObjects("spot", _trades, trade =>
            {
                writer.WriteNumber("port", trade.Port);
                writer.WriteNumber("period", trade.Period);
                writer.WriteNumber("quantity", trade.Quantity);
            });
        });

    private static Dictionary<string, int> Numbered(int count, Func<int, string> id) =>
        Enumerable.Range(0, count).ToDictionary(id);

    private void Begin(TankerPlan plan)
    {
        Dictionary<string, int> waits = plan.Anchorings.ToDictionary(each => each.AtSea, each => each.Wait);
        foreach ((int index, Vessel vessel) in _instance.Vessels.Index())
        {
            var free = new Operation(
                vessel.Port,
                vessel.FirstPeriod + waits.GetValueOrDefault(MirplibNetwork.VesselId(index))
            );
            _empty[index] = free;
            _operations[index].AddRange(vessel.Port == LoadPort ? [] : [free]);
        }
    }

    // Any vessel of the class that lies there will do. One that has not operated yet goes first, since each must.
    private void Sail(TankerScenario scenario, TankerPlan plan)
    {
        Dictionary<string, Route> routes = scenario.Routes.ToDictionary(route => route.Id);
        Dictionary<string, int> ports = Numbered(_instance.Ports.Count, MirplibNetwork.PortId),
            classes = Numbered(_instance.Classes.Count, MirplibNetwork.ClassId);
        foreach (
            Dispatch leg in plan
                .Dispatches.OrderBy(leg => leg.Period)
                .SelectMany(leg => Enumerable.Repeat(leg, leg.Tankers))
        )
        {
            Route route = routes[leg.Route];
            int from = ports[route.From],
                departure = leg.Period - 1,
                end = departure + route.LeadTime + leg.Wait;
            int vessel = Enumerable
                .Range(0, _empty.Length)
                .Where(each =>
                    _instance.Vessels[each].Class == classes[leg.TankerType]
                    && _empty[each]?.Port == from
                    && _empty[each]?.Period <= departure
                )
                .MinBy(each => _operations[each].Count);
            _empty[vessel] = end < _instance.Periods ? new Operation(ports[route.To], end) : null;
            if (from == LoadPort)
            {
                _operations[vessel].Add(new Operation(from, departure));
                _operations[vessel].AddRange(_empty[vessel] is Operation discharge ? [discharge] : []);
            }
        }
    }

    // A tanker network may leave a ship idle throughout, but here each must operate. Loading to leave costs nothing.
    private void LoadAndLeave(int vessel)
    {
        MirplibPort port = _instance.Ports[LoadPort];
        double[] added = [.. port.Rates];
        int[] calls = new int[_instance.Periods];
        foreach ((int index, List<Operation> operations) in _operations.Index())
        {
            foreach (Operation load in operations.Where(each => each.Port == LoadPort))
            {
                added[load.Period] -= CapacityOf(index);
                calls[load.Period]++;
            }
        }

        foreach (Trade sale in _trades.Where(trade => trade.Port == LoadPort))
        {
            added[sale.Period] -= sale.Quantity;
        }

        double stock = port.InitialInventory + added.Sum();
        for (
            int period = added.Length - 1;
            period >= _instance.Vessels[vessel].FirstPeriod && stock >= CapacityOf(vessel);
            stock -= added[period--]
        )
        {
            if (calls[period] < port.Berths)
            {
                _operations[vessel].Add(new Operation(LoadPort, period));
                return;
            }
        }

        throw new RefusalException(
            $"MIRPLib requires every vessel to operate, and this plan leaves no oil or no berth for vessel {vessel}. Try a longer horizon or time limit."
        );
    }

    private double CapacityOf(int vessel) => _instance.Classes[_instance.Vessels[vessel].Class].Capacity;

    private double CostOf(int vessel)
    {
        List<Operation> operations = _operations[vessel];
        VesselClass kind = _instance.Classes[_instance.Vessels[vessel].Class];
        return _instance.Ports[operations[0].Port].Fee
            + operations
                .Zip(operations.Skip(1), (from, to) =>
                    from.Port == LoadPort ? kind.LadenCost[to.Port] : kind.BallastCost[from.Port]
                )
                .Sum()
            - (_instance.EarlyExitReward * (_instance.Periods - 1 - operations[^1].Period));
    }

    private sealed record Operation(int Port, int Period);

    private sealed record Trade(int Port, int Period, double Quantity);
}
