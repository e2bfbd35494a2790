namespace Optimizer.Voyages;

/// <summary>An itinerary for every ship, and what they leave unserved.</summary>
internal sealed class VoyageSchedule
{
    private readonly VoyageModel _model;

    /// <summary>The schedule in which no ship sails.</summary>
    public VoyageSchedule(VoyageModel model)
    {
        _model = model;
        Routes = [.. model.Ships.Select(ship => TimedRoute.Idle(model, ship))];
        Unserved = [.. model.Cargoes.Select(cargo => cargo.Quantity)];
    }

    public VoyageSchedule(VoyageModel model, IEnumerable<TimedRoute> routes)
        : this(model)
    {
        foreach (TimedRoute route in routes)
        {
            Put(route);
        }
    }

    /// <summary>By ship.</summary>
    public TimedRoute[] Routes { get; }

    /// <summary>The tonnes of each cargo that no ship serves.</summary>
    public double[] Unserved { get; }

    public double TotalUnserved
    {
        get
        {
            double tonnes = 0;
            foreach (double open in Unserved)
            {
                tonnes += open > VoyageModel.NegligibleTonnes ? open : 0;
            }

            return tonnes;
        }
    }

    /// <summary>The cost, with the returns that idle ships owe.</summary>
    public double Objective
    {
        get
        {
            double cost = 0;
            foreach (TimedRoute route in Routes)
            {
                cost += route.Cost;
            }

            for (int cargo = 0; cargo < Unserved.Length; cargo++)
            {
                cost += (_model.Cargoes[cargo].Quantity - Unserved[cargo]) * _model.Cargoes[cargo].HandlingCost;
            }

            return cost;
        }
    }

    /// <summary>Serving more comes first, whatever it costs.</summary>
    public bool IsBetterThan(VoyageSchedule other)
    {
        double more = other.TotalUnserved - TotalUnserved;
        return Math.Abs(more) > VoyageModel.NegligibleTonnes
            ? more > 0
            : Objective < other.Objective - (1e-9 * _model.TypicalVoyageCost);
    }

    /// <summary>A copy whose open tonnes are summed afresh, so that rounding does not build up.</summary>
    public VoyageSchedule Copy() => new(_model, Routes);

    public void CopyFrom(VoyageSchedule other)
    {
        other.Routes.AsSpan().CopyTo(Routes);
        other.Unserved.AsSpan().CopyTo(Unserved);
    }

    /// <summary>Replaces a ship's itinerary.</summary>
    public void Put(TimedRoute route)
    {
        Book(Routes[route.Ship.Index], 1);
        Book(route, -1);
        Routes[route.Ship.Index] = route;
    }

    private void Book(TimedRoute route, double sign)
    {
        foreach (Voyage voyage in route.Voyages)
        {
            foreach (CargoCall call in voyage.Calls)
            {
                Unserved[call.Cargo] += sign * call.Quantity;
            }
        }
    }
}
