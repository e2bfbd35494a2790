namespace Optimizer.Voyages;

/// <summary>A solution as the solvers hold it: a route for every ship, and the tonnes left unserved.</summary>
internal sealed class VoyageSchedule
{
    /// <summary>The least saving that counts as an improvement, in typical voyage costs.</summary>
    private const double CostTolerance = 1e-9;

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

    /// <summary>
    /// By cargo, its quantity less the tonnes of all calls for it. <see cref="Put"/> keeps it up to date.
    /// </summary>
    public double[] Unserved { get; }

    /// <summary>
    /// The sum of <see cref="Unserved"/> without negligible remainders, so exactly 0 if all is served.
    /// </summary>
    public double TotalUnserved
    {
        get
        {
            double tonnes = 0;
            foreach (double unserved in Unserved)
            {
                tonnes += unserved > VoyageModel.NegligibleTonnes ? unserved : 0;
            }

            return tonnes;
        }
    }

    /// <summary>
    /// Whether some cargo gets more than its quantity, as the tolerance of a native solver can cause.
    /// </summary>
    public bool Overserves => !Unserved.All(tonnes => tonnes >= -VoyageModel.NegligibleTonnes);

    /// <summary>The cost of all routes and of handling, plus the idle cost of unused ships.</summary>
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

    /// <summary>Lexicographic: fewer tonnes unserved, and then the lower objective.</summary>
    public bool IsBetterThan(VoyageSchedule other)
    {
        double servedMore = other.TotalUnserved - TotalUnserved;
        return Math.Abs(servedMore) > VoyageModel.NegligibleTonnes
            ? servedMore > 0
            : Objective < other.Objective - (CostTolerance * _model.TypicalVoyageCost);
    }

    /// <summary>A copy whose unserved tonnes are summed afresh, so that rounding does not build up.</summary>
    public VoyageSchedule Copy() => new(_model, Routes);

    public void CopyFrom(VoyageSchedule other)
    {
        other.Routes.AsSpan().CopyTo(Routes);
        other.Unserved.AsSpan().CopyTo(Unserved);
    }

    /// <summary>Replaces a ship's route.</summary>
    public void Put(TimedRoute route)
    {
        AddToUnserved(Routes[route.Ship.Index], 1);
        AddToUnserved(route, -1);
        Routes[route.Ship.Index] = route;
    }

    private void AddToUnserved(TimedRoute route, double sign)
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
