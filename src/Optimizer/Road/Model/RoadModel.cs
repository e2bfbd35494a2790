namespace Optimizer.Road;

/// <summary>
/// A scenario as limits and prices on cumulative deliveries X, in whole steps of a grid. Periods count from 0.
/// </summary>
/// <remarks>
/// Arrays of cells are at [customer × periods + period]. With MinDelivered ≤ X ≤ MaxDelivered, the objective is
/// Constant + the tours' costs + Σ UnitCost · quantity + Σ BelowTargetCost · max(0, Target − X).
/// </remarks>
internal sealed record RoadModel
{
    public RoadModel(
        RoadScenario scenario,
        Geography geography,
        ProjectedStocks tanks,
        RoadTerminalValues? ending,
        RoadSteering? steering = null
    )
    {
        Vehicles vehicles = scenario.Vehicles;
        (Geography, Customers, Periods, Split) = (
            geography,
            geography.Depot,
            scenario.Periods,
            scenario.SplitDeliveries
        );
        Fleet = [.. Enumerable.Range(1, Periods).Select(period => (int)vehicles.Count[period])];
        TourCost = [.. Enumerable.Range(1, Periods).Select(period => vehicles.TourCost[period])];
        ReturnCost =
        [
            .. geography
                .To[Customers]
                .Select(distance => (vehicles.CostPerDistance + vehicles.CostPerEmptyDistance) * distance),
        ];
        Closed = [.. tanks.DeliveryDue.Zip(tanks.ClosedByPin, (visited, barred) => barred || (visited && !Split))];
        VisitCost = steering?.VisitCost;
        int cells = Customers * Periods;
        (MinDelivered, MaxDelivered, Target, BelowTargetCost, UnitCost) = (
            new double[cells],
            new double[cells],
            new double[cells],
            new double[cells],
            new double[cells]
        );
        double[] depotRate =
        [
            .. Enumerable
                .Range(1, Periods)
                .Select(period => tanks.AtDepot is null ? 0 : scenario.Depot.HoldingCost[period]),
        ];
        double[]? supply = tanks.AtDepot?.Select(stock => Math.Max(0, stock)).ToArray();
        Constant = supply?.Zip(depotRate).Sum(period => period.First * period.Second) ?? 0;
        for (int customer = 0; customer < Customers; customer++)
        {
            Constant += PriceStock(customer, tanks, depotRate, ending, steering?.Safety);
            LimitStock(customer, tanks, vehicles.MinDrop, supply?[^1] ?? 0);
        }

        Grid = new QuantityGrid(
            [vehicles.Capacity, vehicles.MinDrop, .. MinDelivered, .. MaxDelivered, .. Target, .. supply ?? []],
            Math.Max(MaxDelivered.Max(), MinDelivered.Max()) * Math.Min(Customers, 100)
        );
        (Capacity, MinDrop) = (
            Grid.Ceiling(vehicles.Capacity),
            Math.Min(Grid.Floor(vehicles.MinDrop), Grid.Ceiling(vehicles.Capacity))
        );
        (DistanceRate, LoadRate) = (vehicles.CostPerDistance, vehicles.CostPerLoadDistance / Grid.StepsPerUnit);
        MoveToGrid();
        Supply = supply?.Select(Grid.Ceiling).ToArray() is double[] steps && CanRunOut(steps) ? steps : null;
    }

    public Geography Geography { get; }

    public QuantityGrid Grid { get; }

    /// <summary>How many there are, which is also the depot's number.</summary>
    public int Customers { get; }

    public int Periods { get; }

    public bool Split { get; }

    public int[] Fleet { get; }

    public double Capacity { get; init; }

    public double MinDrop { get; }

    public double[] TourCost { get; }

    public double DistanceRate { get; }

    public double LoadRate { get; }

    /// <summary>The cost of the way back to the depot from each place.</summary>
    public double[] ReturnCost { get; init; }

    /// <summary>The most that can have left the depot by each period; null where that never binds.</summary>
    public double[]? Supply { get; }

    /// <summary>
    /// What keeps the stock at its floor, as far as the tank and the fleet could bring it even to this customer alone.
    /// </summary>
    public double[] MinDelivered { get; }

    /// <summary>What fills the tank, now or in a later period. It never falls.</summary>
    public double[] MaxDelivered { get; }

    /// <summary>
    /// A level below which each step costs <see cref="BelowTargetCost"/>: backlog earns no holding cost back, and a low
    /// ending or safety stock has a price.
    /// </summary>
    public double[] Target { get; }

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

    public double Constant { get; }

    /// <summary>What a tour to this customer alone costs, without its load.</summary>
    public double RoundTrip(int customer, int period) =>
        TourCost[period] + (DistanceRate * Geography.From[Customers][customer]) + ReturnCost[customer];

    /// <summary>What it costs to drive a tour, with its load.</summary>
    public double CostOf(int period, ReadOnlySpan<(int Customer, double Quantity)> stops)
    {
        (int here, double driven, double cost) = (Customers, 0, 0);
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
                ahead[cell - 1] = Math.Max(ahead[cell - 1], ahead[cell] - MostForOne(period));
            }
        }

        return ahead;
    }

    /// <returns>The customer's part of <see cref="Constant"/>.</returns>
    private double PriceStock(
        int index,
        ProjectedStocks tanks,
        double[] depotRate,
        RoadTerminalValues? ending,
        (double Level, double Rate)[]? safety
    )
    {
        Customer customer = Geography.Customers[index];
        double constant = 0,
            ahead = 0;
        for (int period = Periods - 1, cell = (index * Periods) + period; period >= 0; period--, cell--)
        {
            double holding = customer.HoldingCost[period + 1];
            constant += holding * tanks.Closing[cell];
            UnitCost[cell] = ahead += holding - depotRate[period];
            (Target[cell], BelowTargetCost[cell]) =
                customer.MinStock < 0 ? (Math.Max(0, -tanks.Closing[cell]), holding) : (0, 0);
            if (safety?[cell] is (double level, > 0 and double rate))
            {
                (Target[cell], BelowTargetCost[cell]) = (Math.Max(0, level - tanks.Closing[cell]), rate);
            }

            if (ending is not null && period == Periods - 1)
            {
                Target[cell] = Math.Max(0, ending.Target[index] - tanks.Closing[cell]);
                BelowTargetCost[cell] += ending.Price[index];
            }
        }

        return constant;
    }

    // A tank's top may be any size, so it is cut to the most that a best plan would bring.
    private void LimitStock(int index, ProjectedStocks tanks, double minDrop, double supply)
    {
        Customer customer = Geography.Customers[index];
        int first = index * Periods;
        double useful = 0;
        for (int cell = first; cell < first + Periods; cell++)
        {
            MinDelivered[cell] = Math.Max(0, customer.MinStock - tanks.Closing[cell]);
            useful = Math.Max(
                useful,
                UnitCost[cell] < 0 ? Math.Max(supply, MinDelivered[cell]) : Math.Max(MinDelivered[cell], Target[cell])
            );
        }

        double room = useful + minDrop;
        for (int cell = first + Periods - 1; cell >= first; cell--)
        {
            MaxDelivered[cell] = room = Math.Clamp(customer.MaxStock - tanks.BeforeDemand[cell], 0, room);
        }
    }

    private void MoveToGrid()
    {
        double reachable = 0;
        for (int cell = 0; cell < MinDelivered.Length; cell++)
        {
            int period = cell % Periods;
            (MaxDelivered[cell], Target[cell]) = (Grid.Ceiling(MaxDelivered[cell]), Grid.Floor(Target[cell]));
            double inPeriod = Closed[cell] ? 0 : MostForOne(period);
            reachable = Math.Min(MaxDelivered[cell], (period == 0 ? 0 : reachable) + inPeriod);
            MinDelivered[cell] = Math.Min(Grid.Floor(MinDelivered[cell]), reachable);
            BelowTargetCost[cell] /= Grid.StepsPerUnit;
            UnitCost[cell] /= Grid.StepsPerUnit;
        }
    }

    /// <summary>The most that one customer can be brought in a period.</summary>
    private double MostForOne(int period) => Capacity * (Split ? Fleet[period] : Math.Min(1, Fleet[period]));

    private bool CanRunOut(double[] supply)
    {
        double carried = 0;
        return Enumerable
            .Range(0, Periods)
            .Any(period =>
            {
                carried = Math.Min(
                    carried + (Capacity * Fleet[period]),
                    Enumerable.Range(0, Customers).Sum(customer => MaxDelivered[(customer * Periods) + period])
                );
                return carried > supply[period];
            });
    }
}

/// <summary>
/// A tour in a model's terms: its period from 0, and for each stop the customer's number and the steps delivered.
/// </summary>
internal sealed record ModelTour(int Period, (int Customer, double Quantity)[] Stops);
