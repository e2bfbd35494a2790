namespace Optimizer.Road.Paper;

/// <summary>
/// One period's laden arcs, without cycles: a solution of the approximate model once each is given a vehicle.
/// </summary>
internal sealed class LoadNetwork
{
    private readonly int _depot;

    public LoadNetwork(RoadModel model, RoadArcs arcs, double[] loads, int period)
    {
        (_depot, Period) = (model.Customers, period);
        Leaving = [.. Enumerable.Range(0, _depot + 1).Select(_ => new List<ArcLoad>())];
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            if (loads[(period * arcs.Count) + arc] is > 0 and double load)
            {
                Leaving[arcs.All[arc].From].Add(new ArcLoad(arcs.All[arc].To, load));
            }
        }

        while (!TryNumber(out int[] waiting))
        {
            CancelCycle(waiting);
        }
    }

    public int Period { get; }

    /// <summary>By place.</summary>
    public List<ArcLoad>[] Leaving { get; }

    /// <summary>The customers, each after all that send it a load.</summary>
    public List<int> Order { get; } = [];

    private bool TryNumber(out int[] waiting)
    {
        waiting = new int[_depot];
        foreach (ArcLoad haul in Leaving[.._depot].SelectMany(hauls => hauls))
        {
            waiting[haul.To]++;
        }

        Order.Clear();
        Order.AddRange(waiting.Index().Where(customer => customer.Item == 0).Select(customer => customer.Index));
        for (int next = 0; next < Order.Count; next++)
        {
            foreach (ArcLoad haul in Leaving[Order[next]])
            {
                if (--waiting[haul.To] == 0)
                {
                    Order.Add(haul.To);
                }
            }
        }

        return Order.Count == _depot;
    }

    // Each unnumbered customer has an unnumbered sender, so walking back from one must come round. Load that circles
    // delivers nothing.
    private void CancelCycle(int[] waiting)
    {
        List<int> walk = [Array.FindIndex(waiting, senders => senders > 0)];
        while (walk.IndexOf(walk[^1]) == walk.Count - 1)
        {
            walk.Add(
                Enumerable
                    .Range(0, _depot)
                    .First(from => waiting[from] > 0 && Leaving[from].Exists(haul => haul.To == walk[^1]))
            );
        }

        (int From, int Index)[] cycle =
        [
            .. Enumerable
                .Range(0, walk.Count)
                .Skip(walk.IndexOf(walk[^1]) + 1)
                .Select(step => (walk[step], Leaving[walk[step]].FindIndex(haul => haul.To == walk[step - 1]))),
        ];
        double least = cycle.Min(arc => Leaving[arc.From][arc.Index].Load);
        foreach ((int from, int index) in cycle)
        {
            Leaving[from][index] = Leaving[from][index] with { Load = Leaving[from][index].Load - least };
            Leaving[from].RemoveAll(haul => haul.Load == 0);
        }
    }
}

/// <summary>A load on its way to a place.</summary>
internal readonly record struct ArcLoad(int To, double Load);
