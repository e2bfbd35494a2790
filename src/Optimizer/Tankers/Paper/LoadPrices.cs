using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Paper;

/// <summary>
/// The multipliers λ: for each laden departure, the price of a unit of difference between its cargo and its tankers'
/// room.
/// </summary>
internal sealed class LoadPrices(Network network, Departure[] laden, double dearestTanker)
{
    public const string Constraint = "load";

    // Above this a price outweighs every cost, and raising it further would only spoil the arithmetic.
    private readonly double _ceiling =
        (dearestTanker / network.Types.Min(type => type.Capacity))
        + (network.Periods * network.Harbours.Max(harbour => harbour.HoldingCost + harbour.BacklogCost));

    public double[] Values { get; } = new double[laden.Length];

    /// <summary>
    /// The surrogate subgradient: |q − CA·y| for full loads (23), and max(0, q − CA·y) for partial ones (34).
    /// </summary>
    public double[] Mismatch(double[] cargo, int[] tankers) =>
        [
            .. laden
                .Select((departure, at) => cargo[at] - (departure.Capacity * tankers[at]))
                .Select(excess => network.Partial ? excess : Math.Abs(excess))
                .Select(mismatch => mismatch > TankerRules.Tolerance ? mismatch : 0),
        ];

    public double Penalty(double[] mismatch) => Values.Zip(mismatch, (price, amount) => price * amount).Sum();

    public void Move(double step, double[] mismatch)
    {
        for (int at = 0; at < Values.Length; at++)
        {
            Values[at] = Math.Clamp(Values[at] + (step * mismatch[at]), 0, _ceiling);
        }
    }

    /// <summary>Takes a share of each earlier multiplier. True if any prices a departure of this network.</summary>
    public bool StartFrom(Multipliers earlier, int firstPeriod, double share)
    {
        ILookup<(string?, string?), MultiplierSeries> known = earlier
            .Series.Where(series =>
                series.Constraint == Constraint && series.Values.Count > 0 && series.Values.All(double.IsFinite)
            )
            .ToLookup(series => (series.Place, series.TankerType));
        bool any = false;
        foreach ((int at, Departure departure) in laden.Index())
        {
            string type = network.Types[departure.Lane.Type].Id;
            if (known[(departure.Lane.Route, type)].FirstOrDefault() is MultiplierSeries series)
            {
                Values[at] = Math.Clamp(share * series.At(firstPeriod + departure.Period), 0, _ceiling);
                any = true;
            }
        }

        return any;
    }

    public Multipliers Export(int firstPeriod)
    {
        var series = new List<MultiplierSeries>();
        foreach (IGrouping<Lane, int> departures in Enumerable.Range(0, laden.Length).GroupBy(at => laden[at].Lane))
        {
            double[] values = new double[network.Periods];
            foreach (int at in departures)
            {
                values[laden[at].Period] = Values[at];
            }

            Lane lane = departures.Key;
            series.Add(new MultiplierSeries(Constraint, lane.Route, network.Types[lane.Type].Id, firstPeriod, values));
        }

        return new Multipliers(series);
    }
}
