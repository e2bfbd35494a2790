using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// Every route of one ship. A route is a shorter route and one more voyage, so millions fit in memory.
/// </summary>
internal sealed class RouteTree
{
    private const int NoParent = -1;

    private readonly VoyageModel _model;
    private readonly GeneratorLimits _limits;
    private readonly List<Node> _nodes = [];
    private readonly (int First, int End, double Latest)[] _groups;
    private readonly double _idleCost;
    private readonly int _mostRoutes;

    private RouteTree(
        VoyageModel model,
        IndexedShip ship,
        IEnumerable<CandidateVoyage[]> groups,
        GeneratorLimits limits,
        int mostRoutes
    )
    {
        (_model, Ship, _limits, _mostRoutes, _idleCost) = (model, ship, limits, mostRoutes, model.IdleCost(ship));
        CandidateVoyage[][] latestFirst =
        [
            .. groups.OrderByDescending(group => group.Max(candidate => candidate.Timing.Latest)),
        ];
        Voyages = [.. latestFirst.SelectMany(group => group)];
        int next = 0;
        _groups =
        [
            .. latestFirst.Select(group =>
                (next, next += group.Length, group.Max(candidate => candidate.Timing.Latest))
            ),
        ];
    }

    public IndexedShip Ship { get; }

    public CandidateVoyage[] Voyages { get; }

    public int Count => _nodes.Count;

    /// <summary>
    /// Combines each ship's voyages. Of a group, a route takes the cheapest, and the soonest to end if more may follow.
    /// </summary>
    /// <returns>By ship; null if there are too many routes, or time runs out.</returns>
    public static RouteTree[]? Grow(
        VoyageModel model,
        IReadOnlyList<IEnumerable<CandidateVoyage[]>> groups,
        GeneratorLimits limits
    )
    {
        var trees = new RouteTree[model.Ships.Length];
        int left = limits.Routes;
        foreach (IndexedShip ship in model.Ships)
        {
            RouteTree tree = trees[ship.Index] = new RouteTree(model, ship, groups[ship.Index], limits, left);
            if (!tree.Extend(NoParent, ShipState.AtStart(ship), model.Rules.MaxVoyages))
            {
                return null;
            }

            tree._nodes.TrimExcess();
            left -= tree.Count;
        }

        return trees;
    }

    public CandidateRoute RouteAt(int index)
    {
        var voyages = new Stack<CandidateVoyage>();
        for (int node = index; node != NoParent; node = _nodes[node].Parent)
        {
            voyages.Push(Voyages[_nodes[node].Voyage]);
        }

        return new CandidateRoute(Ship, [.. voyages], _nodes[index].Cost);
    }

    /// <summary>The routes with the least cost less profit, and below a ceiling, best first.</summary>
    /// <param name="profits">By voyage.</param>
    /// <param name="count">The most to return.</param>
    /// <param name="ceiling">Routes at or above it are left out.</param>
    public List<(int Route, double NetCost)> Cheapest(double[] profits, int count, double ceiling)
    {
        var worstFirst = new PriorityQueue<int, double>();
        ReadOnlySpan<Node> nodes = CollectionsMarshal.AsSpan(_nodes);
        for (int index = 0; index < nodes.Length; index++)
        {
            double netCost = nodes[index].Cost;
            for (int node = index; node != NoParent; node = nodes[node].Parent)
            {
                netCost -= profits[nodes[node].Voyage];
            }

            if (netCost < ceiling)
            {
                worstFirst.Enqueue(index, -netCost);
                if (worstFirst.Count > count && worstFirst.TryDequeue(out _, out double worst))
                {
                    ceiling = -worst;
                }
            }
        }

        return
        [
            .. worstFirst
                .UnorderedItems.Select(item => (Route: item.Element, NetCost: -item.Priority))
                .OrderBy(item => item.NetCost)
                .ThenBy(item => item.Route),
        ];
    }

    private bool Extend(int parent, in ShipState state, int voyagesLeft)
    {
        foreach ((int first, int end, double latest) in _groups)
        {
            if (latest < state.FreeAt - VoyageModel.Epsilon)
            {
                break;
            }

            (Step? cheapest, Step? soonest) = (null, null);
            for (int voyage = first; voyage < end; voyage++)
            {
                if (Sail(state, voyage) is Step step)
                {
                    cheapest = cheapest is null || step.Cost < cheapest.Value.Cost ? step : cheapest;
                    soonest = soonest is null || step.After.FreeAt < soonest.Value.After.FreeAt ? step : soonest;
                }
            }

            if (
                cheapest is Step chosen
                && !Repeats(parent, Voyages[first].Voyage)
                && !(
                    Add(parent, chosen, voyagesLeft)
                    && (
                        voyagesLeft == 1
                        || soonest!.Value.After.FreeAt >= chosen.After.FreeAt
                        || Add(parent, soonest.Value, voyagesLeft)
                    )
                )
            )
            {
                return false;
            }
        }

        return !_limits.Budget.OutOfTime;
    }

    private Step? Sail(in ShipState state, int voyage)
    {
        VoyageTiming timing = Voyages[voyage].Timing;
        return
            state.After(_model, Ship, timing) is ShipState after
            && Math.Min(timing.NoWaitArrival, timing.Latest) - state.ArrivalAt(_model, Ship, timing.FirstPort)
                <= _limits.Idle
            ? new Step(voyage, after, after.Cost + _model.ReturnCost(Ship, after.Port) - _idleCost)
            : null;
    }

    private bool Add(int parent, in Step step, int voyagesLeft)
    {
        _nodes.Add(new Node(parent, step.Voyage, step.Cost));
        return _nodes.Count <= _mostRoutes
            && (voyagesLeft == 1 || Extend(_nodes.Count - 1, step.After, voyagesLeft - 1));
    }

    private bool Repeats(int route, Voyage voyage)
    {
        while (route != NoParent && !Voyages[_nodes[route].Voyage].Voyage.SharesCargoWith(voyage))
        {
            route = _nodes[route].Parent;
        }

        return route != NoParent;
    }

    /// <summary>
    /// A route. Its cost is infinite where no leg leads home, and it is then only the beginning of others.
    /// </summary>
    private readonly record struct Node(int Parent, int Voyage, double Cost);

    private readonly record struct Step(int Voyage, ShipState After, double Cost);
}
