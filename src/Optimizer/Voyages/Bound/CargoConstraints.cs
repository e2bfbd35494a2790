using System.Numerics;
using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// The constraints that couple the ships: an equation for each cargo, the rounded capacity cuts, and then any
/// <see cref="IntervalCuts"/>. Prices are indexed by the same rows.
/// </summary>
/// <remarks>
/// A cut says that a group of ports which takes Q tonnes is delivered to by at least ⌈Q / largest load⌉ voyages. Every
/// plan satisfies it, and without it a relaxation sails fractions of voyages.
/// </remarks>
internal sealed class CargoConstraints
{
    /// <summary>A set of cuts is the bits of one <see cref="ulong"/>.</summary>
    private const int MaxCuts = 64;

    /// <summary>A full load, or the largest cargo if that is less, is this many of <see cref="Unit"/>.</summary>
    private const double UnitsPerLoad = 100;

    /// <summary>A cut's last load is a divisor, so it counts as at least <see cref="Unit"/> / this.</summary>
    private const double LastLoadsPerUnit = 100;

    private readonly VoyageBoundTuning _tuning = VoyageBoundTuning.Default;
    private readonly VoyageModel _model;

    /// <summary>By port, the set of cuts whose group holds it.</summary>
    private readonly ulong[] _cutsOfPort;

    /// <summary>By cut, the voyages needed, and the tonnes left for the last of them if the others sail full.</summary>
    private readonly List<(double Voyages, double LastLoad)> _cuts = [];

    /// <param name="model">The scenario.</param>
    /// <param name="tonnes">What each cargo must get.</param>
    /// <param name="largestLoad">The most that any voyage carries.</param>
    public CargoConstraints(VoyageModel model, double[] tonnes, double largestLoad)
    {
        _model = model;
        Tonnes = tonnes;
        Unit = Math.Max(1, Math.Min(model.LargestLoad, tonnes.DefaultIfEmpty(1).Max()) / UnitsPerLoad);
        _cutsOfPort = new ulong[model.PortCount];
        foreach (int[] ports in Clusters().Take(MaxCuts))
        {
            // The tolerances keep the cut valid for every plan that the checker accepts.
            double taken = Enumerable
                .Range(0, tonnes.Length)
                .Where(cargo => !model.Cargoes[cargo].IsPickup && ports.Contains(model.Cargoes[cargo].Port))
                .Sum(cargo => Math.Max(0, tonnes[cargo] - VoyageRules.QuantityTolerance));
            double load = largestLoad + VoyageRules.QuantityTolerance,
                voyages = Math.Ceiling(taken / load);
            Array.ForEach(ports, port => _cutsOfPort[port] |= 1UL << _cuts.Count);
            _cuts.Add((voyages, Math.Max(Unit / LastLoadsPerUnit, taken - ((voyages - 1) * load))));
        }
    }

    /// <summary>By cargo, the tonnes that it must get.</summary>
    public double[] Tonnes { get; }

    /// <summary>
    /// Programmes count cargo in units of this many tonnes, which keeps their coefficients near each other.
    /// </summary>
    public double Unit { get; }

    /// <summary>How many groups of ports there are, each with a rounded capacity cut.</summary>
    public int Groups => _cuts.Count;

    /// <summary>
    /// None unless they were added by <see cref="With"/>. Only <see cref="PortSetPricer"/> prices them.
    /// </summary>
    public IReadOnlyList<IntervalCut> IntervalCuts { get; private set; } = [];

    public int Rows => FirstIntervalRow + IntervalCuts.Count;

    /// <summary>
    /// The row of the cut of all ports, which every voyage meets. There is one whenever there is a delivery.
    /// </summary>
    public int AllPortsCutRow => Tonnes.Length;

    private int FirstIntervalRow => Tonnes.Length + _cuts.Count;

    /// <summary>All cargo as written, with free quantities.</summary>
    public static CargoConstraints Of(VoyageModel model) =>
        new(model, [.. model.Cargoes.Select(cargo => cargo.Quantity)], model.LargestLoad);

    /// <summary>The same constraints with other interval cuts.</summary>
    public CargoConstraints With(IReadOnlyList<IntervalCut> cuts)
    {
        var copy = (CargoConstraints)MemberwiseClone();
        copy.IntervalCuts = cuts;
        return copy;
    }

    public bool IsCargo(int row) => row < Tonnes.Length;

    /// <summary>A row's right-hand side: tonnes for a cargo, and voyages for a cut.</summary>
    public double Needed(int row) =>
        IsCargo(row) ? Tonnes[row]
        : row < FirstIntervalRow ? _cuts[row - Tonnes.Length].Voyages
        : IntervalCuts[row - FirstIntervalRow].Rounding.Voyages;

    /// <summary>What a row's natural amounts are divided by in a programme.</summary>
    public double ScaleOf(int row) => IsCargo(row) ? Unit : 1;

    /// <summary>The cost in a programme of each tonne or voyage by which a row falls short.</summary>
    public double Penalty(int row) =>
        IsCargo(row)
            ? Math.Max(
                _tuning.TonnePenalty * _model.TypicalTonneCost,
                _tuning.VoyagePenalty * _model.TypicalVoyageCost / Math.Max(1, Tonnes[row])
            )
            : _tuning.VoyagePenalty * _model.TypicalVoyageCost;

    /// <summary>The cuts that a voyage meets, one bit for each.</summary>
    public ulong CutsOf(ReadOnlySpan<CargoCall> calls)
    {
        ulong cuts = 0;
        foreach (CargoCall call in calls)
        {
            cuts |= _model.Cargoes[call.Cargo].IsPickup ? 0 : _cutsOfPort[_model.Cargoes[call.Cargo].Port];
        }

        return cuts;
    }

    /// <summary>The cuts that a voyage meets by delivering at some ports.</summary>
    public ulong CutsAt(int[] ports) => ports.Aggregate(0UL, (cuts, port) => cuts | _cutsOfPort[port]);

    /// <summary>What a voyage adds to the rows: tonnes to cargoes, and its counts to cuts.</summary>
    /// <param name="ship">Its ship.</param>
    /// <param name="calls">Its calls.</param>
    /// <param name="cuts">The rounded capacity cuts that it meets.</param>
    /// <param name="loadingHour">As <see cref="LoadingInterval"/> defines it.</param>
    public IEnumerable<(int Row, double Amount)> EntriesOf(
        IndexedShip ship,
        CargoCall[] calls,
        ulong cuts,
        double loadingHour
    ) =>
        calls
            .Select(call => (Row: call.Cargo, Amount: call.Quantity))
            .Concat(RowsOf(cuts).Select(row => (Row: row, Amount: 1.0)))
            .Concat(
                IntervalCuts.Select(
                    (cut, index) => (Row: FirstIntervalRow + index, Amount: cut.CountOf(ship, loadingHour, cuts, calls))
                )
            )
            .Where(entry => entry.Amount > 0);

    /// <summary>The interval cuts whose price is not 0.</summary>
    public IEnumerable<(IntervalCut Cut, double Price)> PricedIntervalCuts(double[] prices) =>
        IntervalCuts.Zip(prices.Skip(FirstIntervalRow)).Where(priced => priced.Second > 0);

    public IEnumerable<int> RowsOf(ulong cuts) =>
        Enumerable.Range(0, _cuts.Count).Where(cut => (cuts >> cut & 1) != 0).Select(cut => Tonnes.Length + cut);

    /// <summary>The sum of the prices of a set of cuts.</summary>
    public double PriceOf(ulong cuts, double[] prices)
    {
        double price = 0;
        for (; cuts != 0; cuts &= cuts - 1)
        {
            price += prices[Tonnes.Length + BitOperations.TrailingZeroCount(cuts)];
        }

        return price;
    }

    /// <summary>A programme whose first rows are these.</summary>
    public LinearModel NewRows()
    {
        var programme = new LinearModel();
        for (int row = 0; row < Rows; row++)
        {
            programme.AddRow(
                Needed(row) / ScaleOf(row),
                IsCargo(row) ? Needed(row) / ScaleOf(row) : double.PositiveInfinity
            );
        }

        return programme;
    }

    /// <summary>The same, with a penalised slack for each cargo's unserved part: column i for cargo i.</summary>
    /// <remarks>
    /// The slack also enters the cargo's cuts, at one voyage for each last load, so that they do not demand voyages for
    /// tonnes that are left unserved.
    /// </remarks>
    public LinearModel NewProgramme()
    {
        LinearModel programme = NewRows();
        for (int cargo = 0; cargo < Tonnes.Length; cargo++)
        {
            int unserved = programme.AddColumn(Penalty(cargo) * Unit);
            programme.Set(cargo, unserved, 1);
            foreach (int row in RowsOf(CutsOf([new CargoCall(cargo, 0)])))
            {
                programme.Set(row, unserved, Unit / _cuts[row - Tonnes.Length].LastLoad);
            }
        }

        return programme;
    }

    /// <summary>
    /// The groups of delivery ports that single-linkage clustering by distance forms, the last first: from all ports
    /// down to each alone.
    /// </summary>
    private IEnumerable<int[]> Clusters()
    {
        int[] ports =
        [
            .. _model.Cargoes.Where(cargo => !cargo.IsPickup).Select(cargo => cargo.Port).Distinct().Order(),
        ];
        var groupOf = ports.ToDictionary(port => port, port => new[] { port });
        List<int[]> groups = [.. groupOf.Values];
        IEnumerable<(int From, int To)> nearestFirst = ports
            .SelectMany(from => ports.Select(to => (From: from, To: to)))
            .OrderBy(pair => _model.Between(pair.From, pair.To).Miles);
        foreach ((int from, int to) in nearestFirst)
        {
            if (groupOf[from] != groupOf[to])
            {
                int[] joined = [.. groupOf[from], .. groupOf[to]];
                Array.ForEach(joined, port => groupOf[port] = joined);
                groups.Add(joined);
            }
        }

        return Enumerable.Reverse(groups);
    }
}
