using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>A linear relaxation of the model that counts how often each edge is driven, by whichever vehicle.</summary>
/// <remarks>
/// <para>
/// In each period, x[i,j] counts the legs between two customers, w[i] those between a customer and the depot, z[i] the
/// stops and n the tours. y[i] says whether there is a delivery, q[i] is its size and X[i] the sum of q so far.
/// </para>
/// <code>
/// Σ(j) x[i,j] + w[i] = 2 z[i]     Σ(i) w[i] = 2 n     Σ(i) q[i] ≤ n ≤ Fleet     Σ(i) X[i] ≤ Supply
/// q[i] ≤ Largest[i] · y[i]        y[i] ≤ min(1, z[i])                           Least[i] ≤ X[i] ≤ Most[i]
/// </code>
/// <para>
/// Quantities are in vehicle loads. Without splits y and z are one column. A best plan with no shortage is a solution
/// that costs no more than it does: an edge costs its cheaper direction, a load is charged for the shortest way from
/// the depot, and churn is free.
/// </para>
/// <para>
/// There is no least drop, and any customer may be passed in any period. A plan may make least drops beyond
/// <see cref="RoadModel.MaxDelivered"/> to shorten its way, and here those are stops that leave nothing.
/// </para>
/// </remarks>
internal sealed class EdgeRelaxation
{
    // In loads: keeps rounding from lifting a whole number of deliveries to the next.
    private const double LoadTolerance = 1e-6;

    private readonly RoadModel _model;
    private readonly double _stepsPerLoad;

    public EdgeRelaxation(RoadModel model)
    {
        _model = model;
        (Customers, Periods) = (model.Customers, model.Periods);

        // A vehicle that is larger than all the tanks together is as good as one that just holds them.
        double room = Enumerable.Range(0, Customers).Sum(customer => model.MaxDelivered[Cell(customer, Periods - 1)]);
        _stepsPerLoad = Math.Max(1, Math.Min(model.Capacity, room));
        Most = [.. model.MaxDelivered.Select(steps => steps / _stepsPerLoad)];
        Target = [.. model.TargetDelivered.Select(steps => steps / _stepsPerLoad)];
        (Least, Largest) = (new double[model.Cells], new double[model.Cells]);
        for (int cell = 0; cell < model.Cells; cell++)
        {
            int fleet = model.Fleet[cell % Periods];
            double carried = model.Closed[cell] ? 0 : (model.Split ? fleet : Math.Min(1, fleet));
            Least[cell] = Math.Max(Before(Least, cell), model.MinDelivered[cell] / _stepsPerLoad);
            Largest[cell] = Math.Min(carried, Most[cell] - Before(Least, cell));
        }

        double[] outward = model.Geography.FromDepot(place => model.Geography.From[place]);
        int[] ByCell(Func<int, int> column) => [.. Enumerable.Range(0, model.Cells).Select(column)];
        Tours = [.. model.TourCost.Zip(model.Fleet, (cost, fleet) => AddColumn(cost, 0, fleet))];
        Stops = ByCell(cell => AddColumn(0, 0, MostStops(cell % Periods)));
        Visit = model.Split ? ByCell(_ => AddColumn(0, 0, 1)) : Stops;
        DepotLegs = ByCell(cell => AddColumn(OutwardCost(cell / Periods), 0, 2 * MostStops(cell % Periods)));
        Quantity = ByCell(cell =>
            AddColumn(
                _stepsPerLoad * (model.UnitCost[cell] + (model.LoadRate * outward[cell / Periods])),
                0,
                Largest[cell]
            )
        );
        Delivered = ByCell(cell => AddColumn(0, Least[cell], Most[cell]));
        BelowTarget = ByCell(cell =>
            model.BelowTargetCost[cell] > 0 && Target[cell] > Least[cell]
                ? AddColumn(_stepsPerLoad * model.BelowTargetCost[cell], 0, Target[cell])
                : LinearModel.None
        );
        for (int cell = 0; cell < model.Cells; cell++)
        {
            AddCellRows(cell);
        }

        for (int period = 0; period < Periods; period++)
        {
            AddPeriodRows(period);
        }
    }

    public int Customers { get; }

    public int Periods { get; }

    /// <summary>All but the edges. Each has finite limits, which <see cref="EdgePrices"/> needs.</summary>
    public List<Column> Columns { get; } = [];

    public List<EdgeRow> Rows { get; } = [];

    /// <summary>The constant of the objective.</summary>
    public double Constant => _model.Constant;

    /// <summary>The least X, by cell. It never falls.</summary>
    public double[] Least { get; }

    /// <summary>The most X, by cell. It never falls.</summary>
    public double[] Most { get; }

    /// <summary>The soft minimum on X, by cell.</summary>
    public double[] Target { get; }

    /// <summary>The most q, by cell.</summary>
    public double[] Largest { get; }

    /// <summary>The column of n, by period.</summary>
    public int[] Tours { get; }

    /// <summary>The column of z, by cell.</summary>
    public int[] Stops { get; }

    /// <summary>The column of y, by cell.</summary>
    public int[] Visit { get; }

    /// <summary>The column of w, by cell.</summary>
    public int[] DepotLegs { get; }

    /// <summary>The column of q, by cell.</summary>
    public int[] Quantity { get; }

    /// <summary>The column of X, by cell.</summary>
    public int[] Delivered { get; }

    /// <summary>The column of max(0, Target − X), by cell; <see cref="LinearModel.None"/> where that is free.</summary>
    public int[] BelowTarget { get; }

    /// <summary>The fewest deliveries of at most some size that meet a need.</summary>
    public static double Deliveries(double need, double size) =>
        need > LoadTolerance && size > 0 ? Math.Ceiling((need - LoadTolerance) / size) : 0;

    public int Cell(int customer, int period) => (customer * Periods) + period;

    /// <summary>A limit on X in the period before a cell's. Nothing is delivered before the first.</summary>
    public double Before(double[] limits, int cell) => cell % Periods == 0 ? 0 : limits[cell - 1];

    /// <summary>What a customer must get within a window, however much it got before.</summary>
    public double Need(int customer, Window window) =>
        Math.Max(0, Least[Cell(customer, window.Last)] - Before(Most, Cell(customer, window.First)));

    public double CostOf(Edge edge) =>
        _model.DistanceRate
        * Math.Min(_model.Geography.From[edge.One][edge.Other], _model.Geography.From[edge.Other][edge.One]);

    /// <summary>The most stops at one customer, and the most legs on one edge, that a best plan needs.</summary>
    /// <remarks>
    /// With splits a tour may come back to a customer, where distances are not metric. But it needs no loop between one
    /// new customer and the next, and it has at most Customers + 1 such stretches.
    /// </remarks>
    public double MostStops(int period) =>
        _model.Split ? _model.Fleet[period] * (Customers + 1.0) : Math.Min(1, _model.Fleet[period]);

    private double OutwardCost(int customer) => _model.DistanceRate * _model.Geography.From[_model.Depot][customer];

    private int AddColumn(double cost, double lower, double upper)
    {
        Columns.Add(new Column(cost, lower, upper, Integer: false));
        return Columns.Count - 1;
    }

    /// <summary>
    /// The rows of one customer in one period: its degree, its cumulative delivery, and the link from q to y.
    /// </summary>
    private void AddCellRows(int cell)
    {
        (int customer, int period) = Math.DivRem(cell, Periods);
        bool[] alone = new bool[Customers];
        alone[customer] = true;
        var legs = new EdgeTerms(alone, new Window(period, period), Within: 0, Across: 1);
        Rows.Add(new EdgeRow(0, 0, [(DepotLegs[cell], 1), (Stops[cell], -2)], legs));

        (int, double)[] earlier = period == 0 ? [] : [(Delivered[cell - 1], 1)];
        Rows.Add(new EdgeRow(0, 0, [.. earlier, (Quantity[cell], 1), (Delivered[cell], -1)]));
        Rows.Add(EdgeRow.AtLeast(0, [(Visit[cell], Largest[cell]), (Quantity[cell], -1)]));
        if (_model.Split)
        {
            Rows.Add(EdgeRow.AtLeast(0, [(Stops[cell], 1), (Visit[cell], -1)]));
        }

        if (BelowTarget[cell] != LinearModel.None)
        {
            Rows.Add(EdgeRow.AtLeast(Target[cell], [(BelowTarget[cell], 1), (Delivered[cell], 1)]));
        }
    }

    private void AddPeriodRows(int period)
    {
        int[] cells = [.. Enumerable.Range(0, Customers).Select(customer => Cell(customer, period))];
        Rows.Add(new EdgeRow(0, 0, [(Tours[period], -2), .. cells.Select(cell => (DepotLegs[cell], 1.0))]));
        Rows.Add(EdgeRow.AtLeast(0, [(Tours[period], 1), .. cells.Select(cell => (Quantity[cell], -1.0))]));
        if (_model.Supply is double[] supply)
        {
            Rows.Add(EdgeRow.AtLeast(-supply[period] / _stepsPerLoad, cells.Select(cell => (Delivered[cell], -1.0))));
        }

        // Each leg at the depot is priced as a way out. One for each tour is a way back, and pays the difference.
        double[] extra = [.. cells.Select((_, customer) => _model.ReturnCost[customer] - OutwardCost(customer))];
        if (extra.Any(cost => cost != 0))
        {
            int[] returns = [.. extra.Select(cost => AddColumn(cost, 0, MostStops(period)))];
            Rows.Add(new EdgeRow(0, 0, [(Tours[period], -1), .. returns.Select(column => (column, 1.0))]));
            Rows.AddRange(cells.Zip(returns, (cell, back) => EdgeRow.AtLeast(0, [(DepotLegs[cell], 1), (back, -1)])));
        }
    }
}
