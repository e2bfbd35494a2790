using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// Every generated route of one ship, as a prefix tree. A route is its parent and one more voyage, so millions fit in
/// memory.
/// </summary>
internal sealed class RouteTree
{
    private const int NoParent = -1;

    private readonly VoyageModel _model;
    private readonly GeneratorLimits _limits;
    private readonly List<Node> _nodes = [];

    /// <summary>
    /// Ranges of <see cref="Voyages"/> that are orders of the same calls, with the last hour at which any can begin.
    /// The latest come first, so a scan can stop at the first that is too early.
    /// </summary>
    private readonly (int First, int End, double Latest)[] _groups;
    private readonly double _idleCost;
    private readonly int _maxRoutes;

    private RouteTree(
        VoyageModel model,
        IndexedShip ship,
        IEnumerable<CandidateVoyage[]> groups,
        GeneratorLimits limits,
        int maxRoutes
    )
    {
        (_model, Ship, _limits, _maxRoutes, _idleCost) = (model, ship, limits, maxRoutes, model.IdleCost(ship));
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

    /// <summary>The routes with the least net cost, which is cost less profit, below a ceiling, best first.</summary>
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

    /// <summary>Adds every route that continues a parent. False if there are too many, or time runs out.</summary>
    private bool Extend(int parent, in ShipState state, int voyagesLeft)
    {
        foreach ((int first, int end, double latest) in _groups)
        {
            if (latest < state.FreeAt - VoyageModel.Epsilon)
            {
                break;
            }

            (Extension? cheapest, Extension? soonest) = (null, null);
            for (int voyage = first; voyage < end; voyage++)
            {
                if (Sail(state, voyage) is Extension extension)
                {
                    cheapest = cheapest is null || extension.Cost < cheapest.Value.Cost ? extension : cheapest;
                    soonest =
                        soonest is null || extension.After.FreeAt < soonest.Value.After.FreeAt ? extension : soonest;
                }
            }

            if (cheapest is not Extension chosen || RepeatsCargo(parent, Voyages[first].Voyage))
            {
                continue;
            }

            if (!Add(parent, chosen, voyagesLeft))
            {
                return false;
            }

            // A dearer order that ends sooner may be the only one that a later voyage can follow.
            if (
                voyagesLeft > 1
                && soonest!.Value.After.FreeAt < chosen.After.FreeAt
                && !Add(parent, soonest.Value, voyagesLeft)
            )
            {
                return false;
            }
        }

        return !_limits.Budget.OutOfTime;
    }

    private Extension? Sail(in ShipState state, int voyage)
    {
        VoyageTiming timing = Voyages[voyage].Timing;
        return
            state.After(_model, Ship, timing) is ShipState after
            && Math.Min(timing.NoWaitArrival, timing.Latest) - state.ArrivalAt(_model, Ship, timing.FirstPort)
                <= _limits.Idle
            ? new Extension(voyage, after, after.Cost + _model.ReturnCost(Ship, after.Port) - _idleCost)
            : null;
    }

    private bool Add(int parent, in Extension extension, int voyagesLeft)
    {
        _nodes.Add(new Node(parent, extension.Voyage, extension.Cost));
        return _nodes.Count <= _maxRoutes
            && (voyagesLeft == 1 || Extend(_nodes.Count - 1, extension.After, voyagesLeft - 1));
    }

    private bool RepeatsCargo(int route, Voyage voyage)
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

    private readonly record struct Extension(int Voyage, ShipState After, double Cost);
}
