using Optimizer.Pins;

namespace Optimizer.Tankers;

/// <summary>
/// The amount that the last draft or a pin gives one decision. Missing it costs weight · |x − amount|.
/// </summary>
internal readonly record struct DecisionTarget(double Amount, double Weight, bool Pinned)
{
    /// <summary>
    /// By how much a pin asks for more than <see cref="Amount"/>, which is all that any plan could do.
    /// </summary>
    public double Cut { get; init; }

    /// <summary>Whether a pin set it, whole or cut.</summary>
    public bool IsOfPin => Pinned || Cut > 0;

    public double Distance(double amount) => Math.Abs(amount - Amount);

    public double CostAt(double amount) => Weight * Distance(amount);
}

/// <summary>
/// The targets that the pins and the last draft set, keyed by the cells of <see cref="Decisions"/>. A draft's target
/// weighs the churn cost. A pin replaces it and weighs 0, because missing a pin is a violation and not a cost. A pin on
/// more sailings than are possible is missed whatever the plan, and no tank should run dry to miss it by less. So it is
/// cut, and only weighs much.
/// </summary>
/// <remarks>
/// Two cases need no target: a sailing that a pin forbids is closed, and one that the draft lacks costs
/// <see cref="OfNewSailing"/> more. The relaxation includes these two, and ignores the targets.
/// </remarks>
internal sealed class DecisionTargets
{
    private readonly int _periods;
    private readonly int _firmPeriods;
    private readonly double _churnCost;

    public DecisionTargets(Network network, TankerPlan? draft, double churnCost)
    {
        _periods = network.Periods;
        if (draft is not null && churnCost > 0)
        {
            (_firmPeriods, _churnCost) = (Churn.FirmPeriods(_periods), churnCost);
            AddDraft(network, Decisions.From(network, draft));
        }

        PinCeilings? ceilings = null;
        foreach (Pin pin in network.Scenario.Pins)
        {
            for (int period = pin.Period - 1; period < Math.Min(pin.Last, _periods); period++)
            {
                AddPin(network, pin, period, ceilings ??= new PinCeilings(network));
            }
        }
    }

    public SortedDictionary<int, DecisionTarget> Sailings { get; } = [];

    public SortedDictionary<int, DecisionTarget> Rented { get; } = [];

    public SortedDictionary<int, DecisionTarget> Returned { get; } = [];

    public SortedDictionary<int, DecisionTarget> Pumped { get; } = [];

    public bool PricesChurn => _firmPeriods > 0;

    /// <summary>Whether a pin asks for something that the search could fail to do.</summary>
    public bool AnyPinned { get; private set; }

    /// <summary>What each tanker pays on a sailing that the draft did not have.</summary>
    public double OfNewSailing(Lane lane, int period) =>
        period < _firmPeriods && !Sailings.ContainsKey((lane.Index * _periods) + period) ? _churnCost : 0;

    // More than a tanker can cost: hired, at sea or moored for the whole horizon, with its load in the tank as long.
    private static double WeightOfCutPin(Network network, Lane lane)
    {
        TankerType type = network.Types[lane.Type];
        double perPeriod =
            type.HireCost
            + type.OperatingCost
            + network.Pierage.Max(byType => byType[lane.Type])
            + (type.Capacity * network.Harbours[lane.To].HoldingCost);
        double fees = network.Lanes.Where(each => each.Type == lane.Type).Max(each => each.Fee + each.Toll);
        return 1 + (2 * (type.RentalCost + fees + (network.Periods * perPeriod)));
    }

    private void AddDraft(Network network, Decisions draft)
    {
        for (int cell = 0; cell < draft.Tankers.Length; cell++)
        {
            if (cell % _periods < _firmPeriods && draft.Tankers[cell] > 0)
            {
                Sailings[cell] = new DecisionTarget(draft.Tankers[cell], _churnCost, Pinned: false);
            }
        }

        for (int cell = 0; cell < draft.Rented.Length; cell++)
        {
            if (cell % _periods < _firmPeriods && network.IsSupply(cell / _periods / network.Types.Length))
            {
                Rented[cell] = new DecisionTarget(draft.Rented[cell], _churnCost, Pinned: false);
                Returned[cell] = new DecisionTarget(draft.Returned[cell], _churnCost, Pinned: false);
            }
        }
    }

    private void AddPin(Network network, Pin pin, int period, PinCeilings ceilings)
    {
        void Fix(SortedDictionary<int, DecisionTarget> targets, int row, double? target)
        {
            if (target is double amount)
            {
                targets[(row * _periods) + period] = new DecisionTarget(amount, 0, Pinned: true);
                AnyPinned = true;
            }
        }

        switch (pin)
        {
            case DispatchPin { Tankers: > 0 } sailing:
                bool IsPinned(Lane lane) =>
                    lane.Route == sailing.Route && network.Types[lane.Type].Id == sailing.TankerType;
                int pinned = Array.FindIndex(network.Lanes, IsPinned);
                Fix(Sailings, pinned, sailing.Tankers);
                if (ceilings.OfSailing(pinned, period) is double most && most < sailing.Tankers)
                {
                    Sailings[(pinned * _periods) + period] = new DecisionTarget(
                        most,
                        WeightOfCutPin(network, network.Lanes[pinned]),
                        Pinned: false
                    )
                    {
                        Cut = sailing.Tankers - most,
                    };
                }

                break;
            case RentalPin rental:
                int row =
                    (network.HarbourIndex[rental.Harbour] * network.Types.Length)
                    + network.TypeIndex[rental.TankerType];
                Fix(Rented, row, rental.Rented);
                Fix(Returned, row, rental.Returned);
                break;
            case PipelinePin flow:
                Fix(Pumped, Array.FindIndex(network.Pipes, pipe => pipe.Pipeline.Id == flow.Pipeline), flow.Quantity);
                break;
        }
    }
}
