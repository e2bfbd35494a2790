using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>Finds interval cuts that the master's fractions of voyages violate.</summary>
/// <remarks>
/// It only chooses among cuts that are all valid. Each hour that ends an interval makes pricing slower, so a round adds
/// just one: the hour whose cuts are violated most.
/// </remarks>
internal sealed class IntervalCutSeparation
{
    private readonly PortSetTuning _tuning;
    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly UsedVoyage[] _voyages;

    /// <summary>Each group of ports, as its bit, with its deliveries.</summary>
    private readonly (ulong Bit, int[] Deliveries)[] _groups;

    /// <summary>The loads in which to try counting, the largest first.</summary>
    private readonly double[] _loads;

    /// <param name="relaxation">The relaxation that gave the routes.</param>
    /// <param name="constraints">The master's rows.</param>
    /// <param name="mix">The routes in its solution.</param>
    /// <param name="tuning">The limits on the cuts.</param>
    public IntervalCutSeparation(
        PortSetRelaxation relaxation,
        CargoConstraints constraints,
        IEnumerable<(PricedRoute Route, double Share)> mix,
        PortSetTuning tuning
    )
    {
        (_model, _constraints, _tuning) = (relaxation.Model, constraints, tuning);
        UsedVoyage Used(RelaxedVoyage voyage, int ship, double share) =>
            new(ship, share, voyage, constraints.CutsAt(voyage.Discharging.Ports), LeavesBy(relaxation, ship, voyage));
        _voyages =
        [
            .. mix.SelectMany(used => used.Route.Voyages.Select(voyage => Used(voyage, used.Route.Block, used.Share))),
        ];

        int[] DeliveriesIn(ulong group) =>
            [
                .. Enumerable
                    .Range(0, _model.Cargoes.Length)
                    .Where(cargo => (constraints.CutsOf([new CargoCall(cargo, 0)]) & group) != 0),
            ];
        _groups =
        [
            .. Enumerable.Range(0, constraints.Groups).Select(group => (1UL << group, DeliveriesIn(1UL << group))),
        ];
        _loads = Sample(
            [.. _model.Ships.Select(VoyageRounding.FullLoad).Distinct().OrderDescending()],
            _tuning.CutLoads
        );
    }

    /// <summary>The most violated cuts, on the ends of some cuts' intervals and one more hour.</summary>
    /// <param name="kept">The cuts that stay in the master.</param>
    /// <param name="budget">If its time runs out, the result is incomplete.</param>
    public IntervalCut[] Find(IEnumerable<IntervalCut> kept, Budget budget)
    {
        double[] ends = LoadingInterval.Ends(kept.SelectMany(cut => new[] { cut.Interval.From, cut.Interval.Until }));
        double[] openings =
        [
            .. _model.Cargoes.Where(cargo => cargo.IsPickup).Select(cargo => cargo.Earliest).Except(ends).Order(),
        ];
        double ViolationAround(double hour) =>
            Violated(new LoadingInterval(ends.Last(end => end < hour), hour))
                .Concat(Violated(new LoadingInterval(hour, ends.First(end => end > hour))))
                .Sum(found => found.Violation);

        IEnumerable<double> best = Sample(openings, _tuning.CutHours)
            .TakeWhile(_ => !budget.OutOfTime)
            .OrderByDescending(ViolationAround)
            .Take(1);
        double[] all = LoadingInterval.Ends([.. ends, .. best]);
        return
        [
            .. all.SelectMany(
                    from => all.Where(until => until > from),
                    (from, until) => new LoadingInterval(from, until)
                )
                .TakeWhile(_ => !budget.OutOfTime)
                .SelectMany(Violated)
                .OrderByDescending(found => found.Violation)
                .Take(_tuning.CutsPerRound)
                .Select(found => found.Cut),
        ];
    }

    /// <summary>At most so many values, evenly spread and beginning with the first.</summary>
    private static double[] Sample(double[] values, int most) =>
        values.Length <= most
            ? values
            : [.. Enumerable.Range(0, most).Select(pick => values[pick * values.Length / most])];

    /// <summary>
    /// About the last hour at which a voyage can leave the loading ports and still make its deliveries.
    /// </summary>
    private static double LeavesBy(PortSetRelaxation relaxation, int ship, RelaxedVoyage voyage) =>
        voyage
            .Calls.Select(call => relaxation.Model.Cargoes[call.Cargo])
            .Where(cargo => !cargo.IsPickup)
            .Select(cargo => cargo.Latest - relaxation.LeastCrossingHours(relaxation.Model.Ships[ship], cargo.Port))
            .Append(double.PositiveInfinity)
            .Min();

    /// <summary>For each group of ports, the most violated cut on an interval, if any is violated enough.</summary>
    private IEnumerable<(IntervalCut Cut, double Violation)> Violated(LoadingInterval interval)
    {
        // A voyage that could cross an end of the interval by waiting is counted both ways, since the pricer would
        // choose whichever counts for more.
        double[] fromOutside = new double[_model.Cargoes.Length];
        foreach (UsedVoyage used in _voyages.Where(used => used.MayLoadOutside(interval)))
        {
            Array.ForEach(used.Voyage.Calls, call => fromOutside[call.Cargo] += used.Share * call.Quantity);
        }

        foreach ((ulong group, int[] deliveries) in _groups)
        {
            double[] within = new double[_model.Ships.Length];
            foreach (UsedVoyage used in _voyages.Where(used => (used.Groups & group) != 0 && used.MayLoadIn(interval)))
            {
                within[used.Ship] += used.Share;
            }

            int[] ranked =
            [
                .. deliveries.OrderBy(cargo => fromOutside[cargo] / Math.Max(1, _constraints.Tonnes[cargo])),
            ];
            if (BestPrefix(ranked, fromOutside, within) is var (count, rounding, violation))
            {
                yield return (new IntervalCut(group, interval, ranked[..count], rounding), violation);
            }
        }
    }

    /// <summary>How many of the first deliveries make the most violated cut, and in which load.</summary>
    /// <param name="ranked">A group's deliveries, by the rising share of each that comes from other intervals.</param>
    /// <param name="fromOutside">By cargo, the tonnes that come from those.</param>
    /// <param name="within">By ship, its voyages from the interval to the group.</param>
    private (int Count, VoyageRounding Rounding, double Violation)? BestPrefix(
        int[] ranked,
        double[] fromOutside,
        double[] within
    )
    {
        (int, VoyageRounding, double Violation)? best = null;
        double room = _model.Ships.Sum(ship => within[ship.Index] * ship.MaxWeight);
        (double tonnes, double outside) = (0, 0);

        // Rounding adds less than a voyage. So no cut is violated with a load to spare, or with one from outside.
        for (int count = 1; count <= ranked.Length && outside < _loads[0]; count++)
        {
            tonnes += Math.Max(0, _constraints.Tonnes[ranked[count - 1]] - VoyageRules.QuantityTolerance);
            outside += fromOutside[ranked[count - 1]];
            foreach (double load in tonnes + _loads[0] > room ? _loads : [])
            {
                var rounding = new VoyageRounding(tonnes, load);
                double violation =
                    rounding.Voyages
                    - (outside / rounding.LastLoad)
                    - _model.Ships.Sum(ship => within[ship.Index] * rounding.CountOf(ship));
                if (
                    rounding.LastLoad >= _tuning.MinLastLoad * load
                    && violation > (best?.Violation ?? _tuning.MinViolation)
                )
                {
                    best = (count, rounding, violation);
                }
            }
        }

        return best;
    }

    /// <summary>A share of a voyage in the master's solution, with the groups of ports that it delivers to.</summary>
    private sealed record UsedVoyage(int Ship, double Share, RelaxedVoyage Voyage, ulong Groups, double LeavesBy)
    {
        public bool MayLoadIn(LoadingInterval interval) =>
            Voyage.LoadingHour < interval.Until && LeavesBy >= interval.From;

        public bool MayLoadOutside(LoadingInterval interval) =>
            Voyage.LoadingHour < interval.From || LeavesBy >= interval.Until;
    }
}
