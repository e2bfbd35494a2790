namespace Optimizer.Voyages.Search;

/// <summary>A way to carry more from one pickup to one delivery: on one of a ship's voyages, or on a new one.</summary>
/// <param name="Route">The ship's route as it is.</param>
/// <param name="Slot">The voyage's place in it.</param>
/// <param name="Voyage">The voyage at that place, or the empty one to put a new voyage there.</param>
/// <param name="Pickup">The cargo to load.</param>
/// <param name="PickupAt">The index of its call if the voyage has one, or else of the call that it precedes.</param>
/// <param name="Delivery">The cargo to discharge.</param>
/// <param name="DeliveryAt">Likewise.</param>
internal readonly record struct CargoInsertion(
    TimedRoute Route,
    int Slot,
    Voyage Voyage,
    int Pickup,
    int PickupAt,
    int Delivery,
    int DeliveryAt
)
{
    /// <summary>
    /// Writes the calls with the added tonnes, and gives the places of the pickup and the delivery among them.
    /// </summary>
    public Span<CargoCall> Write(Span<CargoCall> buffer, double tonnes, out int pickupIndex, out int deliveryIndex)
    {
        CargoCall[] calls = Voyage.Calls;
        int count = 0;
        pickupIndex = deliveryIndex = 0;
        for (int index = 0; index <= calls.Length; index++)
        {
            CargoCall call = index < calls.Length ? calls[index] : new CargoCall(-1, 0);
            bool kept = index < calls.Length;
            if (index == PickupAt)
            {
                kept &= call.Cargo != Pickup;
                buffer[pickupIndex = count++] = new CargoCall(
                    Pickup,
                    tonnes + (call.Cargo == Pickup ? call.Quantity : 0)
                );
            }

            if (index == DeliveryAt)
            {
                kept &= call.Cargo != Delivery;
                buffer[deliveryIndex = count++] = new CargoCall(
                    Delivery,
                    tonnes + (call.Cargo == Delivery ? call.Quantity : 0)
                );
            }

            if (kept)
            {
                buffer[count++] = call;
            }
        }

        return buffer[..count];
    }

    /// <summary>The route with the added tonnes; null if rounding has taken it past a limit.</summary>
    public TimedRoute? Apply(VoyageModel model, Span<CargoCall> buffer, double tonnes)
    {
        var voyage = new Voyage(model, [.. Write(buffer, tonnes, out _, out _)]);
        return TimedRoute.Of(
            model,
            Route.Ship,
            [.. Route.Voyages.AsSpan(0, Slot), voyage, .. Route.Voyages.AsSpan(NextSlot)],
            out _
        );
    }

    /// <summary>
    /// The most tonnes that capacity and time allow, and what it costs to carry any number up to that.
    /// </summary>
    /// <remarks>
    /// One pass with no added tonnes finds each call's slack. Loading q more delays a later call by q · r less the
    /// waiting in between, where r is the port's hours per tonne; discharging adds its own delay, and both must fit the
    /// slack.
    /// </remarks>
    public InsertionEvaluation Evaluate(VoyageModel model, Span<CargoCall> buffer)
    {
        Span<CargoCall> calls = Write(buffer, 0, out int pickupIndex, out int deliveryIndex);
        IndexedShip ship = Route.Ship;
        IndexedCargo pickup = model.Cargoes[Pickup],
            delivery = model.Cargoes[Delivery];
        ShipState before = Route.StateBefore[Slot];
        int port = model.Cargoes[calls[0].Cargo].Port;
        double time = before.ArrivalAt(model, ship, port),
            cost = before.Cost + before.CostToEnter(model, ship, port);
        double maxTonnes = double.PositiveInfinity,
            weight = 0,
            volume = 0,
            waited = 0,
            waitedAtPickup = 0,
            waitedAtDelivery = 0;
        for (int index = 0; index < calls.Length; index++)
        {
            IndexedCargo cargo = model.Cargoes[calls[index].Cargo];
            ref readonly SeaPassage passage = ref model.Between(port, cargo.Port);
            time += passage.Miles * ship.LadenHoursPerMile;
            double slack = cargo.Latest - time,
                spareWeight = ship.WeightLimit(passage) - weight,
                spareVolume = ship.VolumeLimit(passage) - volume;
            if (
                slack < -VoyageModel.Epsilon
                || spareWeight < -VoyageModel.Epsilon
                || spareVolume < -VoyageModel.Epsilon
            )
            {
                return default;
            }

            if (index > deliveryIndex)
            {
                double forBoth = slack + waited - waitedAtPickup;
                double forDelivery = slack + waited - waitedAtDelivery;
                maxTonnes = Math.Min(maxTonnes, TonnesWithinSlack(pickup, delivery, forBoth, forDelivery));
            }
            else if (index > pickupIndex)
            {
                // The added tonnes are aboard on the passage to this call, and only their loading delays it.
                double byTime = (slack + waited - waitedAtPickup) / pickup.HoursPerTonne;
                double byCapacity = Math.Min(spareWeight, spareVolume / pickup.VolumePerTonne);
                maxTonnes = Math.Min(Math.Min(maxTonnes, byTime), byCapacity);
            }

            double wait = Math.Max(0, cargo.Earliest - time);
            waited += wait;
            waitedAtPickup = index == pickupIndex ? waited : waitedAtPickup;
            waitedAtDelivery = index == deliveryIndex ? waited : waitedAtDelivery;
            time += wait + (calls[index].Quantity * cargo.HoursPerTonne);
            cost += (passage.Miles * ship.LadenCostPerMile) + passage.Toll + passage.Fee;
            weight += cargo.Sign * calls[index].Quantity;
            volume += cargo.Sign * calls[index].Quantity * cargo.VolumePerTonne;
            port = cargo.Port;
        }

        if (NextSlot < Route.Voyages.Length)
        {
            RouteSuffix rest = Route.SuffixFrom[NextSlot];
            ref readonly SeaPassage ballast = ref model.Between(port, rest.Port);
            time += ballast.Miles * ship.BallastHoursPerMile;
            double slack = rest.Latest - time;
            double forBoth = slack + waited - waitedAtPickup;
            double forDelivery = slack + waited - waitedAtDelivery;
            maxTonnes =
                slack < -VoyageModel.Epsilon
                    ? 0
                    : Math.Min(maxTonnes, TonnesWithinSlack(pickup, delivery, forBoth, forDelivery));
            waited += Math.Max(0, rest.NoWaitArrival - time);
            cost += ship.BallastCost(ballast) + ballast.Fee + rest.Cost;
        }
        else
        {
            cost += model.ReturnCost(ship, port);
        }

        if (!double.IsFinite(cost))
        {
            return default;
        }

        double addedCost = cost + (waited * ship.WaitingCostPerHour) - Route.Cost;
        return new InsertionEvaluation(maxTonnes, addedCost, waited - waitedAtPickup, waited - waitedAtDelivery);
    }

    /// <summary>The index of the first of the route's voyages that follows this one.</summary>
    private int NextSlot => Voyage == Voyage.Empty ? Slot : Slot + 1;

    /// <summary>
    /// The most tonnes whose loading and discharge together fit one slack, and whose discharge alone fits another.
    /// </summary>
    private static double TonnesWithinSlack(
        IndexedCargo pickup,
        IndexedCargo delivery,
        double hoursForBoth,
        double hoursToDischarge
    ) =>
        Math.Min(
            hoursForBoth / (pickup.HoursPerTonne + delivery.HoursPerTonne),
            hoursToDischarge / delivery.HoursPerTonne
        );
}

/// <summary>What an insertion can carry and what it costs, but for handling.</summary>
/// <param name="MaxTonnes">The most tonnes; 0 where the insertion breaks a rule.</param>
/// <param name="Cost">The added cost with no tonnes.</param>
/// <param name="WaitAfterPickup">Hours of waiting after the pickup, which handling can use up.</param>
/// <param name="WaitAfterDelivery">The part of those that comes after the delivery.</param>
internal readonly record struct InsertionEvaluation(
    double MaxTonnes,
    double Cost,
    double WaitAfterPickup,
    double WaitAfterDelivery
)
{
    /// <summary>The added cost with some hours of handling, which take the place of later waiting.</summary>
    public double CostOf(double loadingHours, double dischargeHours, double waitingCostPerHour)
    {
        double waitSaved = Math.Min(WaitAfterPickup, loadingHours + Math.Min(dischargeHours, WaitAfterDelivery));
        return Cost - (waitingCostPerHour * waitSaved);
    }
}
