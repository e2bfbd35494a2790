using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// A set of pickups, or of deliveries. Each of its figures is the most favourable over all orders of the calls and all
/// ships, so that it underestimates the cost and the time of every real one.
/// </summary>
internal sealed class RelaxedSide
{
    public RelaxedSide(VoyageModel model, VoyageSide side)
    {
        Calls = side.Orders[0];
        IndexedCargo[] cargoes = [.. Calls.Select(call => model.Cargoes[call.Cargo])];
        MaxTonnes =
        [
            .. cargoes.Select(cargo => Math.Min(cargo.Quantity, model.Between(cargo.Port, cargo.Port).MaxWeight)),
        ];
        Capacity = cargoes
            .GroupBy(cargo => cargo.Port)
            .Sum(port => Math.Min(port.Sum(cargo => cargo.Quantity), model.Between(port.Key, port.Key).MaxWeight));
        LeastVolumePerTonne = cargoes.Min(cargo => cargo.VolumePerTonne);
        Opens = cargoes.Max(cargo => cargo.Earliest);
        Shuts = cargoes.Min(cargo => cargo.Latest);
        Paths =
        [
            .. side
                .Orders.Select(order => PathOf(model, order))
                .GroupBy(path => (path.FirstPort, path.LastPort))
                .Select(BestOfEach),
        ];
    }

    /// <summary>In some order, each with its least quantity.</summary>
    public CargoCall[] Calls { get; }

    /// <summary>By call, the most that one call can handle.</summary>
    public double[] MaxTonnes { get; }

    /// <summary>The most tonnes of all its calls together, by the cargoes' quantities and the ports' limits.</summary>
    public double Capacity { get; }

    public double LeastVolumePerTonne { get; }

    /// <summary>The hour by which all its windows have opened.</summary>
    public double Opens { get; }

    /// <summary>The hour at which the first of its windows shuts.</summary>
    public double Shuts { get; }

    /// <summary>One for each pair of a first and a last port.</summary>
    public SidePath[] Paths { get; }

    private static SidePath BestOfEach(IGrouping<(int FirstPort, int LastPort), SidePath> paths) =>
        new(
            paths.Key.FirstPort,
            paths.Key.LastPort,
            paths.Min(path => path.Miles),
            paths.Min(path => path.TollsAndFees),
            paths.Min(path => path.FirstOpens),
            paths.Max(path => path.LatestStart),
            paths.Min(path => path.EarliestEnd),
            paths.Max(path => path.LatestEnd),
            paths.Min(path => path.Hours)
        );

    private static SidePath PathOf(VoyageModel model, CargoCall[] order)
    {
        IndexedCargo first = model.Cargoes[order[0].Cargo];
        IndexedCargo last = model.Cargoes[order[^1].Cargo];
        int port = first.Port;
        (double miles, double tollsAndFees, double hours) = (0, 0, 0);
        double latestStart = double.PositiveInfinity;
        double earliestEnd = double.NegativeInfinity;
        foreach (CargoCall call in order)
        {
            IndexedCargo cargo = model.Cargoes[call.Cargo];
            ref readonly SeaPassage passage = ref model.Between(port, cargo.Port);
            double sailing = passage.Miles * model.FastestLadenHoursPerMile;
            double handling = call.Quantity * cargo.HoursPerTonne;
            latestStart = Math.Min(latestStart, cargo.Latest - hours - sailing);
            earliestEnd = Math.Max(earliestEnd + sailing, cargo.Earliest) + handling;
            miles += passage.Miles;
            tollsAndFees = tollsAndFees + passage.Toll + passage.Fee;
            hours = hours + sailing + handling;
            port = cargo.Port;
        }

        double latestEnd = last.Latest + (Math.Min(last.Quantity, model.LargestLoad) * last.HoursPerTonne);
        return new SidePath(
            first.Port,
            last.Port,
            miles,
            tollsAndFees,
            first.Earliest,
            latestStart,
            earliestEnd,
            latestEnd,
            hours
        );
    }
}

/// <summary>The orders of a side that begin and end at the same ports.</summary>
/// <param name="FirstPort">Where they begin.</param>
/// <param name="LastPort">Where they end.</param>
/// <param name="Miles">The fewest miles.</param>
/// <param name="TollsAndFees">The least tolls and fees, but for the first port's.</param>
/// <param name="FirstOpens">The soonest that the first call can start.</param>
/// <param name="LatestStart">The latest that it can start.</param>
/// <param name="EarliestEnd">The soonest that the last call can end.</param>
/// <param name="LatestEnd">The latest that it can end.</param>
/// <param name="Hours">The fewest hours from start to end.</param>
internal readonly record struct SidePath(
    int FirstPort,
    int LastPort,
    double Miles,
    double TollsAndFees,
    double FirstOpens,
    double LatestStart,
    double EarliestEnd,
    double LatestEnd,
    double Hours
);
