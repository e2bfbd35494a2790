namespace Optimizer.Road.Search;

/// <summary>
/// Decides which anneals run next: several fresh starts, then the better half reheated for twice as long, and so on
/// down to two.
/// </summary>
/// <remarks>
/// Each tournament is longer than the last and nothing depends on the limits, so any solve is the beginning of a longer
/// one.
/// </remarks>
internal sealed class SuccessiveHalving(RoadModel model, ModelTour[] warmStart)
{
    private const double FreshHeat = 1.5;
    private const double Reheat = 0.5;
    private const double FirstEffortPerCustomer = 2e5;
    private const int MostCustomersToExplore = 400;
    private const int Widest = 32;

    // Where every visit is a choice between periods, many short starts beat a few long ones.
    private readonly bool _explores = !model.Split && model.Periods > 1 && model.Customers <= MostCustomersToExplore;
    private readonly List<Entry> _entries = [];
    private Entry? _champion;
    private int _held = -1;
    private int _width;
    private int _streams;
    private double _effort;

    /// <summary>How many in a row have ended with no new champion.</summary>
    public int Fruitless { get; private set; }

    public AnnealingRun[] NextRound()
    {
        // The champion of earlier tournaments joins the last round, and wins a tie.
        Entry[] ranked =
        [
            .. (_width <= 4 && _champion is not null ? _entries.Prepend(_champion) : _entries).OrderBy(entry =>
                entry.Score
            ),
        ];
        _entries.Clear();
        if (_width > 2)
        {
            (_width, _effort) = (_width / 2, 2 * _effort);
            return [.. ranked.Take(_width).Select(entry => Order(entry.Tours))];
        }

        Entry? winner = ranked.FirstOrDefault();
        bool better =
            _champion is null
            || (winner!.Score with { Cost = winner.Score.Cost + (1e-9 * Math.Abs(winner.Score.Cost)) }).CompareTo(
                _champion.Score
            ) < 0;
        (_champion, Fruitless) = (winner, better ? 0 : Fruitless + 1);
        _held++;

        // Late tournaments are reached only with much time or many cores, and are wider to use them.
        _width = _held == 0 ? 2 : Math.Min(Widest, (_explores ? 16 : 4) << Math.Clamp((_held - 3) / 2, 0, 3));
        _effort = FirstEffortPerCustomer * model.Customers * Math.Pow(_explores ? 1.5 : 2.5, Math.Min(_held, 20));
        return [.. Enumerable.Range(0, _width).Select(_ => Order(_held == 0 ? warmStart : []))];
    }

    public void Enter(RoadScore score, ModelTour[] tours) => _entries.Add(new Entry(score, tours));

    private AnnealingRun Order(ModelTour[] start) =>
        new(
            start,
            _effort,
            start.Length > 0 ? Reheat : FreshHeat,
            _streams++,
            _explores && start.Length == 0 && _held > 0
        );

    private sealed record Entry(RoadScore Score, ModelTour[] Tours);
}
