namespace Optimizer.Voyages;

/// <summary>An itinerary for every ship, and what they leave unserved.</summary>
internal sealed class Schedule
{
    private readonly VoyageModel _model;

    /// <summary>The schedule in which no ship sails.</summary>
    public Schedule(VoyageModel model)
    {
        _model = model;
        Routes = [.. model.Ships.Select(ship => Itinerary.Idle(model, ship))];
        Open = [.. model.Cargoes.Select(cargo => cargo.Quantity)];
    }

    public Schedule(VoyageModel model, IEnumerable<Itinerary> routes)
        : this(model)
    {
        foreach (Itinerary route in routes)
        {
            Put(route);
        }
    }

    /// <summary>By ship.</summary>
    public Itinerary[] Routes { get; }

    /// <summary>The tonnes of each cargo that no ship serves.</summary>
    public double[] Open { get; }

    public double Unserved
    {
        get
        {
            double tonnes = 0;
            foreach (double open in Open)
            {
                tonnes += open > VoyageModel.Crumb ? open : 0;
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
            foreach (Itinerary route in Routes)
            {
                cost += route.Cost;
            }

            for (int cargo = 0; cargo < Open.Length; cargo++)
            {
                cost += (_model.Cargoes[cargo].Quantity - Open[cargo]) * _model.Cargoes[cargo].HandlingCost;
            }

            return cost;
        }
    }

    /// <summary>Serving more comes first, whatever it costs.</summary>
    public bool IsBetterThan(Schedule other)
    {
        double more = other.Unserved - Unserved;
        return Math.Abs(more) > VoyageModel.Crumb ? more > 0 : Objective < other.Objective - (1e-9 * _model.VoyageCost);
    }

    /// <summary>A copy whose open tonnes are summed afresh, so that rounding does not build up.</summary>
    public Schedule Copy() => new(_model, Routes);

    public void CopyFrom(Schedule other)
    {
        other.Routes.AsSpan().CopyTo(Routes);
        other.Open.AsSpan().CopyTo(Open);
    }

    /// <summary>Replaces a ship's itinerary.</summary>
    public void Put(Itinerary route)
    {
        Book(Routes[route.Ship.Index], 1);
        Book(route, -1);
        Routes[route.Ship.Index] = route;
    }

    private void Book(Itinerary route, double sign)
    {
        foreach (Voyage voyage in route.Voyages)
        {
            foreach (Stop stop in voyage.Stops)
            {
                Open[stop.Cargo] += sign * stop.Quantity;
            }
        }
    }
}
