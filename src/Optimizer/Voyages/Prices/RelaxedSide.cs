using Optimizer.Voyages.Routes;

namespace Optimizer.Voyages.Prices;

/// <summary>
/// A set of pickups, or of deliveries, credited with the best that any order of them and any ship achieves in each
/// respect.
/// </summary>
internal sealed class RelaxedSide
{
    public RelaxedSide(VoyageModel model, Side side)
    {
        Stops = side.Orders[0];
        Requirement[] cargoes = [.. Stops.Select(stop => model.Cargoes[stop.Cargo])];
        Most = [.. cargoes.Select(cargo => Math.Min(cargo.Quantity, model.Between(cargo.Port, cargo.Port).MaxWeight))];
        Capacity = cargoes
            .GroupBy(cargo => cargo.Port)
            .Sum(port => Math.Min(port.Sum(cargo => cargo.Quantity), model.Between(port.Key, port.Key).MaxWeight));
        LeastVolumePerTonne = cargoes.Min(cargo => cargo.VolumePerTonne);
        Opens = cargoes.Max(cargo => cargo.Earliest);
        Shuts = cargoes.Min(cargo => cargo.Latest);
        Ways =
        [
            .. side
                .Orders.Select(order => WayOf(model, order))
                .GroupBy(way => (way.FirstPort, way.LastPort))
                .Select(ways => new Way(
                    ways.Key.FirstPort,
                    ways.Key.LastPort,
                    ways.Min(way => way.Miles),
                    ways.Min(way => way.Dues),
                    ways.Min(way => way.FirstOpens),
                    ways.Max(way => way.LatestStart),
                    ways.Min(way => way.EarliestEnd),
                    ways.Max(way => way.LatestEnd),
                    ways.Min(way => way.Hours)
                )),
        ];
    }

    /// <summary>In some order, each with its least quantity.</summary>
    public Stop[] Stops { get; }

    /// <summary>By stop, the most that one call can handle.</summary>
    public double[] Most { get; }

    public double Capacity { get; }

    public double LeastVolumePerTonne { get; }

    /// <summary>The hour by which all its windows have opened.</summary>
    public double Opens { get; }

    /// <summary>The hour at which the first of its windows shuts.</summary>
    public double Shuts { get; }

    public Way[] Ways { get; }

    private static Way WayOf(VoyageModel model, Stop[] order)
    {
        Requirement first = model.Cargoes[order[0].Cargo],
            last = model.Cargoes[order[^1].Cargo];
        (int port, double miles, double dues, double hours, double latestStart, double end) = (
            first.Port,
            0,
            0,
            0,
            double.PositiveInfinity,
            double.NegativeInfinity
        );
        foreach (Stop stop in order)
        {
            Requirement cargo = model.Cargoes[stop.Cargo];
            ref readonly Passage passage = ref model.Between(port, cargo.Port);
            double sailing = passage.Miles * model.FastestLadenHoursPerMile,
                handling = stop.Quantity * cargo.HoursPerTonne;
            latestStart = Math.Min(latestStart, cargo.Latest - hours - sailing);
            (port, miles, dues, hours) = (
                cargo.Port,
                miles + passage.Miles,
                dues + passage.Toll + passage.Fee,
                hours + sailing + handling
            );
            end = Math.Max(end + sailing, cargo.Earliest) + handling;
        }

        return new Way(
            first.Port,
            last.Port,
            miles,
            dues,
            first.Earliest,
            latestStart,
            end,
            last.Latest + (Math.Min(last.Quantity, model.LargestLoad) * last.HoursPerTonne),
            hours
        );
    }
}

/// <summary>The orders of a side that begin and end at the same ports.</summary>
/// <param name="FirstPort">Where they begin.</param>
/// <param name="LastPort">Where they end.</param>
/// <param name="Miles">The fewest miles.</param>
/// <param name="Dues">The least tolls and fees, but for the first port's.</param>
/// <param name="FirstOpens">The soonest that the first call can start.</param>
/// <param name="LatestStart">The latest that it can start.</param>
/// <param name="EarliestEnd">The soonest that the last call can end.</param>
/// <param name="LatestEnd">The latest that it can end.</param>
/// <param name="Hours">The fewest hours from start to end.</param>
internal readonly record struct Way(
    int FirstPort,
    int LastPort,
    double Miles,
    double Dues,
    double FirstOpens,
    double LatestStart,
    double EarliestEnd,
    double LatestEnd,
    double Hours
);
