using Optimizer.Solvers;

namespace Optimizer.Road.Checking;

/// <summary>What a model makes of some tours, computed from scratch for the checking mode.</summary>
/// <remarks>It works in the model's steps. <see cref="RoadChecker"/>, which checks plans, does not use it.</remarks>
internal sealed class RecomputedTours
{
    private readonly RoadModel _model;
    private readonly ModelTour[] _tours;

    // By cell.
    private readonly int[] _stops;
    private readonly double[] _quantity;

    public RecomputedTours(RoadModel model, ModelTour[] tours)
    {
        (_model, _tours) = (model, tours);
        (TourCount, Load) = (new int[model.Periods], new double[model.Periods]);
        (_stops, _quantity, Delivered) = (new int[model.Cells], new double[model.Cells], new double[model.Cells]);
        foreach (ModelTour tour in tours)
        {
            TourCount[tour.Period]++;
            AddCost(model.CostOf(tour.Period, tour.Stops));
            foreach ((int customer, double quantity) in tour.Stops)
            {
                _stops[(customer * model.Periods) + tour.Period]++;
                _quantity[(customer * model.Periods) + tour.Period] += quantity;
                Load[tour.Period] += quantity;
            }
        }

        for (int cell = 0; cell < model.Cells; cell++)
        {
            Delivered[cell] = _quantity[cell] + (cell % model.Periods == 0 ? 0 : Delivered[cell - 1]);
            Shortage += Math.Max(0, model.MinDelivered[cell] - Delivered[cell]);
            ChurnCost += model.VisitCost is null ? 0 : RoadSteering.ChurnOf(model.VisitCost[cell], _quantity[cell] > 0);
        }

        AddCost(ChurnCost);

        for (int customer = 0; customer < model.Customers; customer++)
        {
            AddCost(StockCost(model, customer, _quantity.AsSpan(customer * model.Periods, model.Periods)));
        }
    }

    /// <summary>By period.</summary>
    public int[] TourCount { get; }

    /// <summary>By period.</summary>
    public double[] Load { get; }

    /// <summary>Cumulative, by cell.</summary>
    public double[] Delivered { get; }

    /// <summary>The objective, less the model's constant.</summary>
    public double Cost { get; private set; }

    /// <summary>The part of <see cref="Cost"/> that is charged for added and dropped visits.</summary>
    public double ChurnCost { get; }

    /// <summary>1 + the sizes of the cost's terms, which may cancel.</summary>
    public double Scale { get; private set; } = 1;

    public double Shortage { get; }

    /// <summary>Σ UnitCost · quantity + Σ BelowTargetCost · max(0, TargetDelivered − X) for one customer.</summary>
    public static double StockCost(RoadModel model, int customer, ReadOnlySpan<double> quantityByPeriod)
    {
        (double cost, double delivered) = (0, 0);
        for (int period = 0, cell = customer * model.Periods; period < model.Periods; period++, cell++)
        {
            delivered += quantityByPeriod[period];
            cost += model.UnitCost[cell] * quantityByPeriod[period];
            cost += model.BelowTargetCost[cell] * Math.Max(0, model.TargetDelivered[cell] - delivered);
        }

        return cost;
    }

    /// <summary>Throws unless the tours keep every rule of the model but its floors.</summary>
    public void RequireRulesKept()
    {
        foreach (ModelTour tour in _tours)
        {
            Require(tour.Stops.Sum(stop => stop.Quantity) <= _model.Capacity, "a vehicle's capacity");
            Require(tour.Stops.All(stop => stop.Quantity >= _model.MinDrop), "the least drop");
        }

        double shipped = 0;
        for (int period = 0; period < _model.Periods; period++)
        {
            shipped += Load[period];
            Require(TourCount[period] <= _model.Fleet[period], "the size of the fleet");
            Require(_model.Supply is null || shipped <= _model.Supply[period], "the depot's stock");
        }

        for (int cell = 0; cell < _model.Cells; cell++)
        {
            Require(Delivered[cell] <= _model.MaxDelivered[cell], "a tank's top");
            Require(_stops[cell] == 0 || !_model.Closed[cell], "a closed period");
            Require(_stops[cell] <= 1 || _model.Split, "the ban on splits");
        }
    }

    private static void Require(bool kept, string rule)
    {
        if (!kept)
        {
            throw new SelfCheckException($"The search accepted tours that break {rule}.");
        }
    }

    private void AddCost(double term)
    {
        Cost += term;
        Scale += Math.Abs(term);
    }
}
