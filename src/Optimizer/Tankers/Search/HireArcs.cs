using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>The part of a <see cref="FleetGraph"/> in which the tankers on hire flow, backwards in time.</summary>
/// <remarks>
/// Each period has two nodes. Those on hire as it closes were either rented in it or kept; those on hire as it opens
/// were kept or returned in it. So no tanker is returned in the period that rents it.
/// <para>
/// With a minimum hire of m periods, a return takes an arc, its leap, straight to the close of the period m earlier and
/// pays for the periods between, so it can only meet a rental at least that old. A tanker on hire at the start counts
/// as rented m periods before it may be returned. The leaps bypass the arcs that carry the hire limit, so what they add
/// to it is measured afterwards.
/// </para>
/// </remarks>
internal sealed class HireArcs
{
    private readonly Network _network;
    private readonly int _type;
    private readonly int _periods;
    private readonly int _minimum;
    private readonly List<FlowArc> _arcs;

    // By period: the arc that carries the hire within the limit, the last arc beside it, and the leap of the returns.
    private readonly int[] _within;
    private readonly int[] _beyond;
    private readonly int[] _leap;

    // By period: those on hire at the start that count as rented later, and so are on no arc.
    private readonly int[] _notYetOnArcs;

    // By period: the arc that carries the measured soft violation. The next arc carries the hard one.
    private readonly int[] _measured;

    public HireArcs(Network network, int type, List<FlowArc> arcs)
    {
        (_network, _type, _periods, _arcs) = (network, type, network.Periods, arcs);
        _minimum = Math.Min(network.Types[type].MinHire, _periods);
        (_within, _beyond, _leap, _measured) = (
            new int[_periods],
            new int[_periods],
            new int[_periods],
            new int[_periods]
        );
        _notYetOnArcs =
        [
            .. Enumerable
                .Range(0, _periods)
                .Select(period => OpeningHires().Sum(hire => hire.Rented > period ? hire.Tankers : 0)),
        ];
        IsMeasured = _minimum > 1 && network.Types[type].MaxRented is not null;
        Nodes = 1 + (2 * _periods) + (_minimum > 1 ? _minimum : 0) + (IsMeasured ? 2 * _periods : 0);
    }

    /// <summary>How many nodes it has, the root included.</summary>
    public int Nodes { get; }

    /// <summary>Whether <see cref="ListMeasured"/> is needed to keep the hire limit.</summary>
    public bool IsMeasured { get; }

    /// <summary>The hire that is on no arc.</summary>
    public double BaseCost =>
        _notYetOnArcs.Select((tankers, period) => tankers * _network.HireCost(_type, period)).Sum();

    /// <summary>Where a return goes. With no minimum, it is also the close of the period before.</summary>
    public int Opening(int period) => period < _periods ? 1 + (2 * period) : FlowGraph.Root;

    /// <summary>Where a rental comes from. Periods before the first have one too.</summary>
    public int Closing(int period) =>
        period >= _periods ? FlowGraph.Root
        : period >= 0 ? 2 + (2 * period)
        : _minimum > 1 ? (2 * _periods) - period
        : Opening(0);

    public IEnumerable<(int Node, double Amount)> Supplies() =>
        OpeningHires().Select(hire => (Closing(hire.Rented), (double)-hire.Tankers));

    /// <summary>Adds a period's arcs.</summary>
    /// <param name="period">The period.</param>
    /// <param name="penalty">The cost of each tanker above the limit that was on hire from the start.</param>
    /// <param name="priceOfLimit">The cost of any other tanker above it, before the surcharge.</param>
    /// <param name="surcharge">The first surcharge.</param>
    public void Add(int period, double penalty, double priceOfLimit, double surcharge)
    {
        double hire = _network.HireCost(_type, period);
        int from = _minimum > 1 ? Closing(period + 1) : Opening(period + 1),
            to = Closing(period),
            place = ViolationPlaces.OfHire(_network, period);
        _leap[period] = _arcs.Count;
        _arcs.Add(
            _minimum == 1
                ? new FlowArc(to, Opening(period), 0)
                : new FlowArc(
                    Opening(period),
                    Closing(period - _minimum),
                    Enumerable
                        .Range(period - _minimum, _minimum)
                        .Sum(past => past < 0 ? 0 : _network.HireCost(_type, past))
                )
        );
        if (period < _minimum && _minimum > 1)
        {
            _arcs.Add(new FlowArc(Closing(-period), Closing(-period - 1), 0));
        }

        int? limit = _network.Types[_type].MaxRented - _notYetOnArcs[period];
        _within[period] = _arcs.Count;
        _arcs.Add(new FlowArc(from, to, hire, limit is null ? double.PositiveInfinity : Math.Max(0, limit.Value)));
        if (limit is not null)
        {
            // Only tankers that were on hire at the start may pass the limit in a plan.
            int opening = _network.OpeningHire[_type] - _notYetOnArcs[period] - Math.Max(0, limit.Value);
            double cost = hire + (opening > 0 ? penalty : 0);
            if (opening > 0)
            {
                _arcs.Add(new FlowArc(from, to, cost, opening, ArcKind.SoftViolation));
            }

            _arcs.Add(FlowArc.HardViolation(from, to, cost + priceOfLimit, surcharge, place));
        }

        _beyond[period] = _arcs.Count - 1;
        if (IsMeasured)
        {
            _measured[period] = _arcs.Count;
            _arcs.Add(new FlowArc(FlowGraph.Root, MeasuredNode(period), penalty, Kind: ArcKind.SoftViolation));
            _arcs.Add(FlowArc.HardViolation(FlowGraph.Root, MeasuredNode(period) + 1, priceOfLimit, surcharge, place));
        }
    }

    /// <summary>
    /// Gives, for a balanced flow, each measured node with the excess over the limit that it must carry, and the arc
    /// that does so.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListMeasured(IncrementalFlow flow, List<(int Node, int Arc, double Amount)> amounts)
    {
        double limit = _network.Types[_type].MaxRented!.Value,
            allowed = Math.Max(limit, _network.OpeningHire[_type]),
            leaping = 0;
        for (int period = 0; period < _minimum; period++)
        {
            leaping += flow.Flow(_leap[period]);
        }

        for (int period = 0; period < _periods; period++)
        {
            leaping +=
                (period + _minimum < _periods ? flow.Flow(_leap[period + _minimum]) : 0) - flow.Flow(_leap[period]);
            double hard = flow.Flow(_beyond[period]),
                soft = _beyond[period] > _within[period] + 1 ? flow.Flow(_within[period] + 1) : 0;
            double onHire = _notYetOnArcs[period] + flow.Flow(_within[period]) + soft + hard + leaping;

            // Hire may be above its limit only while it has not grown.
            double excused = Math.Min(onHire, allowed);
            amounts.Add((MeasuredNode(period), _measured[period], Math.Max(0, excused - limit - soft)));
            amounts.Add((MeasuredNode(period) + 1, _measured[period] + 1, Math.Max(0, onHire - excused - hard)));
            allowed = Math.Max(limit, excused);
        }
    }

    public double MeasuredCost(IncrementalFlow flow)
    {
        double cost = 0;
        foreach (int arc in _measured)
        {
            cost += (flow.Flow(arc) * flow.Cost(arc)) + (flow.Flow(arc + 1) * flow.Cost(arc + 1));
        }

        return cost;
    }

    private int MeasuredNode(int period) => 1 + (2 * _periods) + _minimum + (2 * period);

    private IEnumerable<(int Rented, int Tankers)> OpeningHires()
    {
        IReadOnlyList<CommittedHire> committed = _network.Types[_type].Committed;
        return committed
            .Select(hire => (Math.Min(hire.Until, _periods) - _minimum, hire.Tankers))
            .Prepend((-_minimum, _network.OpeningHire[_type] - committed.Sum(hire => hire.Tankers)));
    }
}
