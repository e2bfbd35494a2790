namespace Optimizer.Road;

/// <summary>
/// A scenario as limits and prices on cumulative deliveries X, in whole steps of a grid. Periods count from 0.
/// </summary>
/// <remarks>
/// A cell is a customer in one period, and arrays of cells are at [customer × periods + period].
/// <code>
/// minimise     Constant + the tours' costs + Σ UnitCost · quantity + Σ BelowTargetCost · max(0, TargetDelivered − X)
/// subject to   MinDelivered ≤ X ≤ MaxDelivered
/// </code>
/// </remarks>
internal sealed record RoadModel
{
    // The grid must keep sums over up to this many full tanks exact.
    private const int MaxTanksSummed = 100;

    public RoadModel(
        RoadScenario scenario,
        Geography geography,
        ProjectedStocks stocks,
        RoadTerminalValues? terminal,
        RoadSteering? steering = null
    )
    {
        Vehicles vehicles = scenario.Vehicles;
        (Geography, Customers) = (geography, geography.Depot);
        (Periods, Split) = (scenario.Periods, scenario.SplitDeliveries);
        Fleet = [.. Enumerable.Range(1, Periods).Select(period => (int)vehicles.Count[period])];
        TourCost = [.. Enumerable.Range(1, Periods).Select(period => vehicles.TourCost[period])];
        double returnRate = vehicles.CostPerDistance + vehicles.CostPerEmptyDistance;
        ReturnCost = [.. geography.To[Depot].Select(distance => returnRate * distance)];
        Closed = [.. stocks.DeliveryDue.Zip(stocks.ClosedByPin, (due, pinned) => pinned || (due && !Split))];
        (VisitCost, FirmVisitCost) = (steering?.VisitCost, steering?.Churn.FirmPrice ?? 0);
        (MinDelivered, MaxDelivered, TargetDelivered) = (new double[Cells], new double[Cells], new double[Cells]);
        (BelowTargetCost, UnitCost) = (new double[Cells], new double[Cells]);
        double DepotRate(int period) => stocks.AtDepot is null ? 0 : scenario.Depot.HoldingCost[period];
        double[] depotRate = [.. Enumerable.Range(1, Periods).Select(DepotRate)];
        double[]? supply = stocks.AtDepot?.Select(stock => Math.Max(0, stock)).ToArray();
        Constant = supply?.Zip(depotRate).Sum(period => period.First * period.Second) ?? 0;
        for (int customer = 0; customer < Customers; customer++)
        {
            Constant += PriceStock(customer, stocks, depotRate, terminal, steering?.Safety);
            LimitStock(customer, stocks, vehicles.MinDrop, supply?[^1] ?? 0, steering?.Headroom?[customer] ?? 0);
        }

        Grid = new QuantityGrid(
            [
                vehicles.Capacity,
                vehicles.MinDrop,
                .. MinDelivered,
                .. MaxDelivered,
                .. TargetDelivered,
                .. supply ?? [],
            ],
            Math.Max(MaxDelivered.Max(), MinDelivered.Max()) * Math.Min(Customers, MaxTanksSummed)
        );
        Capacity = Grid.UpperLimit(vehicles.Capacity);
        MinDrop = Math.Min(Grid.LowerLimit(vehicles.MinDrop), Capacity);
        (DistanceRate, LoadRate) = (vehicles.CostPerDistance, vehicles.CostPerLoadDistance / Grid.StepsPerUnit);
        MoveToGrid();
        Supply = supply?.Select(Grid.UpperLimit).ToArray() is double[] steps && CanRunOut(steps) ? steps : null;
    }

    public Geography Geography { get; }

    public QuantityGrid Grid { get; }

    /// <summary>How many there are.</summary>
    public int Customers { get; }

    /// <summary>The depot's number, which follows the customers'.</summary>
    public int Depot => Customers;

    public int Periods { get; }

    public int Cells => Customers * Periods;

    /// <summary>Whether a customer may have several stops in a period.</summary>
    public bool Split { get; }

    /// <summary>The vehicles, by period.</summary>
    public int[] Fleet { get; }

    public double Capacity { get; init; }

    public double MinDrop { get; }

    /// <summary>The fixed cost of a tour, by period.</summary>
    public double[] TourCost { get; }

    /// <summary>The cost of a unit of distance.</summary>
    public double DistanceRate { get; }

    /// <summary>The cost of carrying one step over a unit of distance.</summary>
    public double LoadRate { get; }

    /// <summary>The cost of the way back to the depot from each place.</summary>
    public double[] ReturnCost { get; init; }

    /// <summary>The most that can have left the depot by each period; null where that never binds.</summary>
    public double[]? Supply { get; }

    /// <summary>
    /// The least X that keeps the stock at its floor, as far as the tank and the fleet could bring it even to this
    /// customer alone.
    /// </summary>
    public double[] MinDelivered { get; }

    /// <summary>The most X that overfills the tank neither now nor later, and is of any use. It never falls.</summary>
    public double[] MaxDelivered { get; }

    /// <summary>
    /// A soft minimum on X. It prices a low terminal or safety stock, and cancels the holding cost that backlog would
    /// otherwise earn.
    /// </summary>
    public double[] TargetDelivered { get; }

    /// <summary>For each step by which X is below <see cref="TargetDelivered"/>.</summary>
    public double[] BelowTargetCost { get; }

    /// <summary>
    /// The holding cost that a step delivered in this period adds until the horizon's end, less what it saves at the
    /// depot.
    /// </summary>
    public double[] UnitCost { get; }

    /// <summary>Whether no stop may be made.</summary>
    public bool[] Closed { get; }

    /// <summary>
    /// See <see cref="RoadSteering.VisitCost"/>. The bound leaves it out, which is safe because churn never costs less
    /// than nothing.
    /// </summary>
    public double[]? VisitCost { get; }

    /// <summary>The price of a change in a firm period; 0 where none is firm.</summary>
    public double FirmVisitCost { get; }

    /// <summary>The holding cost of the stocks if nothing were delivered, with backlog counted as negative.</summary>
    public double Constant { get; }

    /// <summary>What a customer must get over the whole horizon.</summary>
    public double TotalRequired(int customer) => MinDelivered[((customer + 1) * Periods) - 1];

    /// <summary>The most that a customer can take in one period, if it had only what it needed before.</summary>
    public double LargestDelivery(int customer)
    {
        int first = customer * Periods;
        return Enumerable
            .Range(first, Periods)
            .Max(cell => MaxDelivered[cell] - (cell == first ? 0 : MinDelivered[cell - 1]));
    }

    /// <summary>What a tour to this customer alone costs, without its load.</summary>
    public double RoundTrip(int customer, int period) =>
        TourCost[period] + (DistanceRate * Geography.From[Depot][customer]) + ReturnCost[customer];

    /// <summary>What it costs to drive a tour, with its load.</summary>
    public double CostOf(int period, ReadOnlySpan<(int Customer, double Quantity)> stops)
    {
        (int here, double driven, double cost) = (Depot, 0, 0);
        foreach ((int customer, double quantity) in stops)
        {
            (here, driven) = (customer, driven + Geography.From[here][customer]);
            cost += LoadRate * driven * quantity;
        }

        return stops.IsEmpty ? 0 : cost + TourCost[period] + (DistanceRate * driven) + ReturnCost[here];
    }

    /// <summary>
    /// <see cref="MinDelivered"/>, with the part of any later peak that the fleet could not carry then.
    /// </summary>
    /// <remarks>It is not stored, because a copy of the model may have another capacity.</remarks>
    public double[] MinDeliveredWithPeaks()
    {
        double[] ahead = [.. MinDelivered];
        for (int cell = ahead.Length - 1; cell > 0; cell--)
        {
            if (cell % Periods is > 0 and int period)
            {
                ahead[cell - 1] = Math.Max(ahead[cell - 1], ahead[cell] - MaxPerPeriod(period));
            }
        }

        return ahead;
    }

    /// <summary>Sets a customer's holding costs and soft minima.</summary>
    /// <returns>The customer's part of <see cref="Constant"/>.</returns>
    private double PriceStock(
        int index,
        ProjectedStocks stocks,
        double[] depotRate,
        RoadTerminalValues? terminal,
        (double Level, double Rate)[]? safety
    )
    {
        Customer customer = Geography.Customers[index];
        (double constant, double untilEnd) = (0, 0);
        for (int period = Periods - 1, cell = (index * Periods) + period; period >= 0; period--, cell--)
        {
            double holding = customer.HoldingCost[period + 1];
            constant += holding * stocks.Closing[cell];
            untilEnd += holding - depotRate[period];
            UnitCost[cell] = untilEnd;
            if (customer.MinStock < 0)
            {
                (TargetDelivered[cell], BelowTargetCost[cell]) = (Math.Max(0, -stocks.Closing[cell]), holding);
            }

            if (safety?[cell] is (double level, > 0 and double rate))
            {
                (TargetDelivered[cell], BelowTargetCost[cell]) = (Math.Max(0, level - stocks.Closing[cell]), rate);
            }

            if (terminal is not null && period == Periods - 1)
            {
                TargetDelivered[cell] = Math.Max(0, terminal.Target[index] - stocks.Closing[cell]);
                BelowTargetCost[cell] += terminal.Price[index];
            }
        }

        return constant;
    }

    // Sets MinDelivered and MaxDelivered. A tank's top may be huge, so the maximum is cut to the most that a best plan
    // would bring.
    private void LimitStock(int index, ProjectedStocks stocks, double minDrop, double supply, double headroom)
    {
        Customer customer = Geography.Customers[index];
        int first = index * Periods;
        double useful = 0;
        for (int cell = first; cell < first + Periods; cell++)
        {
            MinDelivered[cell] = Math.Max(0, customer.MinStock - stocks.Closing[cell]);

            // Where stock costs less to hold here than at the depot, all the supply is of use.
            double wanted = UnitCost[cell] < 0 ? supply : TargetDelivered[cell];
            useful = Math.Max(useful, Math.Max(MinDelivered[cell], wanted));
        }

        double room = useful + minDrop;
        for (int cell = first + Periods - 1; cell >= first; cell--)
        {
            // A hedge's headroom lowers the top, but never below what the floor needs plus one least drop.
            double fits = customer.MaxStock - stocks.BeforeDemand[cell];
            double guarded = Math.Max(fits - headroom, Math.Min(fits, MinDelivered[cell] + minDrop));
            MaxDelivered[cell] = room = Math.Clamp(guarded, 0, room);
        }
    }

    /// <summary>Restates limits and prices in steps, and cuts each minimum to what could be brought by then.</summary>
    private void MoveToGrid()
    {
        double reachable = 0;
        for (int cell = 0; cell < MinDelivered.Length; cell++)
        {
            int period = cell % Periods;
            (MaxDelivered[cell], TargetDelivered[cell]) = (
                Grid.UpperLimit(MaxDelivered[cell]),
                Grid.LowerLimit(TargetDelivered[cell])
            );
            double inPeriod = Closed[cell] ? 0 : MaxPerPeriod(period);
            reachable = Math.Min(MaxDelivered[cell], (period == 0 ? 0 : reachable) + inPeriod);
            MinDelivered[cell] = Math.Min(Grid.LowerLimit(MinDelivered[cell]), reachable);
            BelowTargetCost[cell] /= Grid.StepsPerUnit;
            UnitCost[cell] /= Grid.StepsPerUnit;
        }
    }

    /// <summary>The most that one customer can be brought in a period.</summary>
    private double MaxPerPeriod(int period) => Capacity * (Split ? Fleet[period] : Math.Min(1, Fleet[period]));

    /// <summary>Whether the fleet could carry, and the tanks take, more than the depot has by some period.</summary>
    private bool CanRunOut(double[] supply)
    {
        double carried = 0;
        for (int period = 0; period < Periods; period++)
        {
            double room = Enumerable.Range(0, Customers).Sum(customer => MaxDelivered[(customer * Periods) + period]);
            carried = Math.Min(carried + (Capacity * Fleet[period]), room);
            if (carried > supply[period])
            {
                return true;
            }
        }

        return false;
    }
}
