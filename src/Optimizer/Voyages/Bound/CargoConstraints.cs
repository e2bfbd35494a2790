using System.Numerics;
using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// The rows that tie the ships together: one for each cargo, and then the cuts. Prices are indexed in the same way.
/// </summary>
/// <remarks>
/// A cut says that a group of ports which takes Q tonnes is called at by at least ⌈Q / largest load⌉ voyages. Every
/// plan keeps it, and without it a relaxation sails fractions of voyages.
/// </remarks>
internal sealed class CargoConstraints
{
    private const int MostCovers = 64;

    private readonly VoyageModel _model;
    private readonly ulong[] _cutsOfPort;
    private readonly List<(double Voyages, double LastLoad)> _cuts = [];

    /// <param name="model">The scenario.</param>
    /// <param name="tonnes">What each cargo must get.</param>
    /// <param name="largestLoad">The most that any voyage carries.</param>
    public CargoConstraints(VoyageModel model, double[] tonnes, double largestLoad)
    {
        _model = model;
        Tonnes = tonnes;
        Unit = Math.Max(1, Math.Min(model.LargestLoad, tonnes.DefaultIfEmpty(1).Max()) / 100);
        _cutsOfPort = new ulong[model.PortCount];
        foreach (int[] ports in Clusters().Take(MostCovers))
        {
            double taken = Enumerable
                .Range(0, tonnes.Length)
                .Where(cargo => !model.Cargoes[cargo].IsPickup && ports.Contains(model.Cargoes[cargo].Port))
                .Sum(cargo => Math.Max(0, tonnes[cargo] - VoyageRules.QuantityTolerance));
            double load = largestLoad + VoyageRules.QuantityTolerance,
                voyages = Math.Ceiling(taken / load);
            Array.ForEach(ports, port => _cutsOfPort[port] |= 1UL << _cuts.Count);
            _cuts.Add((voyages, Math.Max(Unit / 100, taken - ((voyages - 1) * load))));
        }
    }

    public double[] Tonnes { get; }

    /// <summary>
    /// Programmes count cargo in units of this many tonnes, which keeps their coefficients near each other.
    /// </summary>
    public double Unit { get; }

    public int Rows => Tonnes.Length + _cuts.Count;

    /// <summary>
    /// The row of the cut of all ports, which every voyage meets. There is one whenever there is a delivery.
    /// </summary>
    public int AllPortsCutRow => Tonnes.Length;

    /// <summary>All cargo as written, with free quantities.</summary>
    public static CargoConstraints Of(VoyageModel model) =>
        new(model, [.. model.Cargoes.Select(cargo => cargo.Quantity)], model.LargestLoad);

    /// <summary>Tonnes for a cargo, and voyages for a cut.</summary>
    public double Needed(int row) => row < Tonnes.Length ? Tonnes[row] : _cuts[row - Tonnes.Length].Voyages;

    /// <summary>What a row's natural amounts are divided by in a programme.</summary>
    public double ScaleOf(int row) => row < Tonnes.Length ? Unit : 1;

    /// <summary>
    /// What a programme pays for each tonne or voyage that it leaves out: far more than serving it could cost.
    /// </summary>
    public double Penalty(int row) =>
        row < Tonnes.Length
            ? Math.Max(100 * _model.TypicalTonneCost, 10 * _model.TypicalVoyageCost / Math.Max(1, Tonnes[row]))
            : 10 * _model.TypicalVoyageCost;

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

    public IEnumerable<int> RowsOf(ulong cuts) =>
        Enumerable.Range(0, _cuts.Count).Where(cut => (cuts >> cut & 1) != 0).Select(cut => Tonnes.Length + cut);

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
                row < Tonnes.Length ? Needed(row) / ScaleOf(row) : double.PositiveInfinity
            );
        }

        return programme;
    }

    /// <summary>
    /// The same, with a penalised first column for each cargo's unserved part. Leaving out a last load excuses a
    /// voyage.
    /// </summary>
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
    /// The groups that form as the nearest ports of delivery are joined, from all of them down to each alone.
    /// </summary>
    private IEnumerable<int[]> Clusters()
    {
        int[] ports =
        [
            .. _model.Cargoes.Where(cargo => !cargo.IsPickup).Select(cargo => cargo.Port).Distinct().Order(),
        ];
        var groupOf = ports.ToDictionary(port => port, port => new[] { port });
        List<int[]> groups = [.. groupOf.Values];
        foreach (
            (int from, int to) in ports
                .SelectMany(from => ports.Select(to => (from, to)))
                .OrderBy(pair => _model.Between(pair.from, pair.to).Miles)
        )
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
