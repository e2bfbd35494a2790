namespace Optimizer.Road.Paper;

/// <summary>
/// One period's laden arcs, without cycles: a solution of the approximate model once each is given a vehicle.
/// </summary>
internal sealed class LoadNetwork
{
    private readonly int _depot;

    public LoadNetwork(RoadModel model, RoadArcs arcs, double[] loads, int period)
    {
        _depot = model.Depot;
        Leaving = [.. Enumerable.Range(0, _depot + 1).Select(_ => new List<ArcLoad>())];
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            if (loads[arcs.Cell(period, arc)] is > 0 and double load)
            {
                Leaving[arcs.All[arc].From].Add(new ArcLoad(arcs.All[arc].To, load));
            }
        }

        while (!TrySortTopologically(out int[] waiting))
        {
            CancelCycle(waiting);
        }
    }

    /// <summary>The laden arcs out of each place.</summary>
    public List<ArcLoad>[] Leaving { get; }

    /// <summary>The customers, each after all that send it a load.</summary>
    public List<int> Order { get; } = [];

    /// <summary>Fills <see cref="Order"/>. False if a cycle keeps some customers out of it.</summary>
    /// <param name="waiting">By customer: its arcs from customers that were left out.</param>
    private bool TrySortTopologically(out int[] waiting)
    {
        waiting = new int[_depot];
        foreach (ArcLoad arc in Leaving[.._depot].SelectMany(arcs => arcs))
        {
            waiting[arc.To]++;
        }

        Order.Clear();
        Order.AddRange(waiting.Index().Where(customer => customer.Item == 0).Select(customer => customer.Index));
        for (int next = 0; next < Order.Count; next++)
        {
            foreach (ArcLoad arc in Leaving[Order[next]])
            {
                if (--waiting[arc.To] == 0)
                {
                    Order.Add(arc.To);
                }
            }
        }

        return Order.Count == _depot;
    }

    // Each customer left out has a sender that was left out, so walking back from one must close a cycle. Taking its
    // least load off every arc of the cycle changes no delivery.
    private void CancelCycle(int[] waiting)
    {
        List<int> walk = [Array.FindIndex(waiting, senders => senders > 0)];
        while (walk.IndexOf(walk[^1]) == walk.Count - 1)
        {
            bool SendsToLast(int from) => waiting[from] > 0 && Leaving[from].Exists(arc => arc.To == walk[^1]);
            walk.Add(Enumerable.Range(0, _depot).First(SendsToLast));
        }

        (int From, int Index)[] cycle =
        [
            .. Enumerable
                .Range(0, walk.Count)
                .Skip(walk.IndexOf(walk[^1]) + 1)
                .Select(step => (walk[step], Leaving[walk[step]].FindIndex(arc => arc.To == walk[step - 1]))),
        ];
        double least = cycle.Min(arc => Leaving[arc.From][arc.Index].Load);
        foreach ((int from, int index) in cycle)
        {
            Leaving[from][index] = Leaving[from][index] with { Load = Leaving[from][index].Load - least };
            Leaving[from].RemoveAll(arc => arc.Load == 0);
        }
    }
}

/// <summary>A load on its way to a place.</summary>
internal readonly record struct ArcLoad(int To, double Load);
