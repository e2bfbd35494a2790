namespace Optimizer.Road.Search;

/// <summary>What one <see cref="RoadAnnealer"/> is asked to do.</summary>
/// <param name="Start">The tours to begin from; none for a cold start.</param>
/// <param name="Effort">Its length, as <see cref="SearchEffort"/> counts it.</param>
/// <param name="InitialTemperature">In multiples of <see cref="RoadMagnitudes.MoveCost"/>.</param>
/// <param name="RandomStream">Tells its random numbers from those of other runs.</param>
/// <param name="Diversified">
/// Whether it begins with a random surcharge on each period's stops. A run settles early which periods are busy, so
/// only different starts try different choices.
/// </param>
internal sealed record RoadAnnealingRun(
    ModelTour[] Start,
    double Effort,
    double InitialTemperature,
    int RandomStream,
    bool Diversified
);

/// <summary>Schedules annealing runs by successive halving.</summary>
/// <remarks>
/// A bracket opens with a round of cold starts; only the first opens from the warm start. Each later round reheats the
/// better half for twice as long, down to a final of two. Brackets grow longer, and nothing depends on the limits, so
/// any solve is the beginning of a longer one.
/// </remarks>
internal sealed class SuccessiveHalving(RoadModel model, ModelTour[] warmStart, RoadSearchTuning tuning)
{
    private const int Finalists = 2;
    private const double RelativeTolerance = 1e-9;

    // Without splits, every visit is a choice between periods.
    private readonly bool _diversifies =
        !model.Split && model.Periods > 1 && model.Customers <= tuning.MaxCustomersToDiversify;
    private readonly List<RunResult> _results = [];

    // The winner of the last bracket.
    private RunResult? _incumbent;
    private int _bracketsOpened;
    private int _runsInRound;
    private double _effortPerRun;
    private int _nextStream;

    /// <summary>How many brackets in a row have ended with no gain.</summary>
    public int StalledBrackets { get; private set; }

    public RoadAnnealingRun[] NextRound()
    {
        RunResult[] ranked = RankResults();
        if (_runsInRound > Finalists)
        {
            _runsInRound /= 2;
            _effortPerRun *= 2;
            return [.. ranked.Take(_runsInRound).Select(result => NewRun(result.Tours, diversified: _diversifies))];
        }

        if (_bracketsOpened > 0)
        {
            CloseBracket(ranked[0]);
        }

        return OpenBracket();
    }

    /// <summary>Notes how a run of the present round ended.</summary>
    public void Record(RoadScore score, ModelTour[] tours) => _results.Add(new RunResult(score, tours));

    // The incumbent competes for the final and in it. It is listed first, so it wins a tie.
    private RunResult[] RankResults()
    {
        if (_incumbent is not null && _runsInRound <= 2 * Finalists)
        {
            _results.Insert(0, _incumbent);
        }

        RunResult[] ranked = [.. _results.OrderBy(result => result.Score)];
        _results.Clear();
        return ranked;
    }

    private void CloseBracket(RunResult winner)
    {
        bool gained = winner.Score.IsBetterThan(_incumbent?.Score, RelativeTolerance * Math.Abs(winner.Score.Cost));
        StalledBrackets = gained ? 0 : StalledBrackets + 1;
        _incumbent = winner;
    }

    private RoadAnnealingRun[] OpenBracket()
    {
        int bracket = _bracketsOpened++;
        (int runs, double growth) = _diversifies ? tuning.DiversifiedBracket : tuning.PlainBracket;
        _effortPerRun =
            tuning.InitialEffortPerCustomer
            * model.Customers
            * Math.Pow(growth, Math.Min(bracket, tuning.LastGrowingBracket));
        if (bracket == 0)
        {
            _runsInRound = Finalists;
            return [.. Enumerable.Range(0, _runsInRound).Select(_ => NewRun(warmStart, diversified: false))];
        }

        (int first, int every, int times) = tuning.Widening;
        int doublings = bracket < first ? 0 : Math.Min(times, 1 + ((bracket - first) / every));
        _runsInRound = Math.Min(tuning.MaxRuns, runs << doublings);
        return [.. Enumerable.Range(0, _runsInRound).Select(_ => NewRun([], diversified: _diversifies))];
    }

    /// <param name="start">The tours to begin from.</param>
    /// <param name="diversified">Whether to diversify, should this be a cold start.</param>
    private RoadAnnealingRun NewRun(ModelTour[] start, bool diversified)
    {
        bool cold = start.Length == 0;
        double temperature = cold ? tuning.ColdStartTemperature : tuning.ReheatTemperature;
        return new RoadAnnealingRun(start, _effortPerRun, temperature, _nextStream++, diversified && cold);
    }

    private sealed record RunResult(RoadScore Score, ModelTour[] Tours);
}
