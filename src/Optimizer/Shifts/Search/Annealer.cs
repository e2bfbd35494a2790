using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>Simulated annealing in rounds, in each of which several lanes work side by side on slices of the horizon.</summary>
/// <remarks>
/// Slices share no shift and no minute of a driver or a trailer, so their results always fit together on the road. They do
/// share tanks. A round in which that costs too much keeps its best lane alone. The number of lanes follows the scenario
/// and never the threads, so every machine finds the same plan.
/// </remarks>
internal sealed class Annealer
{
    private readonly ShiftModel _model;
    private readonly SearchPrices _prices;
    private readonly Budget _budget;
    private readonly Lane[] _lanes;
    private readonly Workbench _joined;
    private readonly List<(Schedule Owner, int Tour)> _tours = [];
    private readonly bool _perUnit;

    public Annealer(ShiftJob job, SearchPrices prices, int lanes)
    {
        (_model, _prices, _budget, _perUnit) = (job.Model, prices, job.Budget, job.PerUnit);
        _lanes = [.. Enumerable.Range(0, lanes).Select(_ => new Lane(_model, prices, job.Options.SelfChecking))];
        _joined = new Workbench(_model, prices);
    }

    private Schedule Current => _joined.Schedule;

    public static int Lost,
        Rounds;

    /// <summary>Cools from the best schedule, and improves that. Returns the work done, which is less if time runs out.</summary>
    /// <param name="best">Where it begins, and what it improves.</param>
    /// <param name="length">The work of the whole cooling.</param>
    /// <param name="work">How much of that to do.</param>
    /// <param name="random">Makes every choice.</param>
    public long Run(Incumbent best, long length, long work, SplitMix random)
    {
        Current.CopyFrom(best.Schedule);
        _prices.Reset(ShiftTuning.FirstPenalty);
        long workEach = Math.Clamp(length / (_lanes.Length * 400), 1, ShiftTuning.RoundWork),
            ofRound = workEach * _lanes.Length;
        double scale = best.CostOfADrop,
            growth = Math.Clamp(Math.Exp(100.0 * ofRound / length), ShiftTuning.Growth, 2);
        for (long done = 0; done < work; done += ofRound)
        {
            if (_budget.OutOfTime)
            {
                return done;
            }

            double cooled = Math.Min(1, (double)(done + ofRound) / length);
            double Between(double hot, double cold) => hot * Math.Pow(cold / hot, cooled);
            _prices.Rate = _perUnit ? ShiftTuning.RateFactor * Math.Min(best.Rate, Incumbent.RateOf(Current)) : 0;
            _prices.Adapt(
                Current,
                growth,
                Between(ShiftTuning.LeastPenaltyHot, ShiftTuning.LeastPenaltyCold),
                ShiftTuning.OverloadsHot * (1 - cooled) * (Current.Tours.Extent - Current.FirstTour)
            );
            _prices.Reprice(Current);
            _joined.Trial.Flow.BalanceAll(onTanks: _perUnit);
            Current.Commit();
            best.Offer(Current);
            Round(scale * Between(ShiftTuning.Hot, ShiftTuning.Cold), workEach * SearchEffort.PerWork, random);
            if (ShiftTuning.E("Trace", 0) > 0 && length > 2000 && done / ofRound % (length / ofRound / 20) == 0)
                Console.Error.WriteLine(
                    $"{cooled:0.00} T {scale * Between(ShiftTuning.Hot, ShiftTuning.Cold):0.0} cur {Incumbent.RateOf(Current) * _model.UnitsPerQuantity:0.000000} best {best.Rate * _model.UnitsPerQuantity:0.000000} lack {best.Schedule.Lacking} short {Current.Totals.Shortage} late {_model.Served.Count(d => Current.Services[d].Shortage > 0)} over {Current.Totals.Overload} M {_prices.Overload / _model.TypicalRate:0.0} tours {Current.AllTours().Count()} stops {Current.AllTours().Sum(Current.StopsOf)} lay {Current.AllTours().Count(t => Current.Tours[t].LayoverLeg > 0)} cost {Current.Totals.Cost:0} del {Current.Totals.Delivered / _model.UnitsPerQuantity:0} lost {Lost}/{Rounds} typ {_model.TypicalRate * _model.UnitsPerQuantity:0.0000}"
                );
        }

        _joined.Trial.Flow.BalanceAll(onTanks: _perUnit);
        Current.Commit();
        best.Offer(Current);
        return work;
    }

    private void Round(double temperature, long effort, SplitMix random)
    {
        double width = (double)_model.Clock.End / _lanes.Length,
            offset = random.NextDouble() - 0.5;
        int Wall(int lane) =>
            lane == 0 ? 0
            : lane == _lanes.Length ? int.MaxValue
            : (int)((lane + offset) * width);
        foreach ((int index, Lane lane) in _lanes.Index())
        {
            lane.Bench.Roster.Slice = (Wall(index), Wall(index + 1));
            lane.Bench.Random.Restart(random.NextSeed());
        }

        double before = _joined.Trial.Value;
        Workers.For(_lanes.Length, _budget.Threads, (index, _) =>
        {
            _lanes[index].Bench.Schedule.CopyFrom(Current);
            _lanes[index].Run(temperature, effort);
        });
        double promised = before + _lanes.Sum(lane => lane.Bench.Trial.Value - before);
        Rounds++;
        if (
            _lanes.Length == 1
            || !Join()
            || _joined.Trial.Value > promised + (ShiftTuning.MergeLoss * temperature * _lanes.Length)
        )
        {
            Lost++;
            Current.CopyFrom(_lanes.MinBy(lane => lane.Bench.Trial.Value)!.Bench.Schedule);
        }
    }

    // A shift that lies across a wall belongs to no lane, and each has it unchanged.
    private bool Join()
    {
        _tours.Clear();
        foreach (Workbench bench in _lanes.Select(lane => lane.Bench))
        {
            (Schedule owner, (int from, int to)) = (bench.Schedule, bench.Roster.Slice);
            _tours.AddRange(
                owner
                    .AllTours()
                    .Where(tour => owner.Tours[tour].Start >= from && owner.Tours[tour].Start < to)
                    .Select(tour => (owner, tour))
            );
        }

        _tours.Sort((one, other) => one.Owner.Tours[one.Tour].Start.CompareTo(other.Owner.Tours[other.Tour].Start));
        Current.Clear();
        Proposal all = _joined.Proposal.Clear();
        _tours.ForEach(entry => all.Open(default, 0).Copy(entry.Owner, entry.Tour));
        bool fits = _joined.Trial.Load(all);
        if (fits)
        {
            _joined.Trial.Flow.BalanceAll(onTanks: _perUnit);
        }

        Current.Commit();
        return fits;
    }
}
