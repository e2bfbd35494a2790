namespace Optimizer.Voyages.Search;

/// <summary>A way to carry more from one pickup to one delivery: on one of a ship's voyages, or on a new one.</summary>
/// <param name="Route">The ship's itinerary as it is.</param>
/// <param name="Slot">The voyage's place in it.</param>
/// <param name="Voyage">The voyage at that place, or the empty one to put a new voyage there.</param>
/// <param name="Pickup">The cargo to load.</param>
/// <param name="PickupAt">Its stop if the voyage has one for it, and otherwise the stop before which it goes.</param>
/// <param name="Delivery">The cargo to discharge.</param>
/// <param name="DeliveryAt">Likewise.</param>
internal readonly record struct Insertion(
    Itinerary Route,
    int Slot,
    Voyage Voyage,
    int Pickup,
    int PickupAt,
    int Delivery,
    int DeliveryAt
)
{
    /// <summary>
    /// Writes the stops with the added tonnes, and gives the places of the pickup and the delivery among them.
    /// </summary>
    public Span<Stop> Write(Span<Stop> buffer, double tonnes, out int loads, out int discharges)
    {
        Stop[] stops = Voyage.Stops;
        int count = 0;
        loads = discharges = 0;
        for (int index = 0; index <= stops.Length; index++)
        {
            Stop stop = index < stops.Length ? stops[index] : new Stop(-1, 0);
            bool kept = index < stops.Length;
            if (index == PickupAt)
            {
                kept &= stop.Cargo != Pickup;
                buffer[loads = count++] = new Stop(Pickup, tonnes + (stop.Cargo == Pickup ? stop.Quantity : 0));
            }

            if (index == DeliveryAt)
            {
                kept &= stop.Cargo != Delivery;
                buffer[discharges = count++] = new Stop(
                    Delivery,
                    tonnes + (stop.Cargo == Delivery ? stop.Quantity : 0)
                );
            }

            if (kept)
            {
                buffer[count++] = stop;
            }
        }

        return buffer[..count];
    }

    /// <summary>The itinerary with the added tonnes; null if rounding has taken it past a limit.</summary>
    public Itinerary? Apply(VoyageModel model, Span<Stop> buffer, double tonnes)
    {
        var voyage = new Voyage(model, [.. Write(buffer, tonnes, out _, out _)]);
        return Itinerary.Of(
            model,
            Route.Ship,
            [.. Route.Voyages.AsSpan(0, Slot), voyage, .. Route.Voyages.AsSpan(Next)],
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
    public Quote Measure(VoyageModel model, Span<Stop> buffer)
    {
        Span<Stop> stops = Write(buffer, 0, out int loads, out int discharges);
        Vessel ship = Route.Ship;
        Requirement pickup = model.Cargoes[Pickup],
            delivery = model.Cargoes[Delivery];
        ShipState before = Route.Before[Slot];
        int port = model.Cargoes[stops[0].Cargo].Port;
        double time = before.ArrivalAt(model, ship, port),
            cost = before.Cost + before.CostToEnter(model, ship, port);
        double room = double.PositiveInfinity,
            weight = 0,
            volume = 0,
            waited = 0,
            waitedToLoad = 0,
            waitedToDischarge = 0;
        for (int index = 0; index < stops.Length; index++)
        {
            Requirement cargo = model.Cargoes[stops[index].Cargo];
            ref readonly Passage passage = ref model.Between(port, cargo.Port);
            time += passage.Miles * ship.LadenHoursPerMile;
            double slack = cargo.Latest - time,
                spareWeight = ship.WeightLimit(passage) - weight,
                spareVolume = ship.VolumeLimit(passage) - volume;
            if (slack < -VoyageModel.Noise || spareWeight < -VoyageModel.Noise || spareVolume < -VoyageModel.Noise)
            {
                return default;
            }

            if (index > discharges)
            {
                room = Math.Min(
                    room,
                    TimeRoom(pickup, delivery, slack + waited - waitedToLoad, slack + waited - waitedToDischarge)
                );
            }
            else if (index > loads)
            {
                room = Math.Min(
                    Math.Min(room, (slack + waited - waitedToLoad) / pickup.HoursPerTonne),
                    Math.Min(spareWeight, spareVolume / pickup.VolumePerTonne)
                );
            }

            double wait = Math.Max(0, cargo.Earliest - time);
            waited += wait;
            waitedToLoad = index == loads ? waited : waitedToLoad;
            waitedToDischarge = index == discharges ? waited : waitedToDischarge;
            time += wait + (stops[index].Quantity * cargo.HoursPerTonne);
            cost += (passage.Miles * ship.LadenCostPerMile) + passage.Toll + passage.Fee;
            weight += cargo.Sign * stops[index].Quantity;
            volume += cargo.Sign * stops[index].Quantity * cargo.VolumePerTonne;
            port = cargo.Port;
        }

        if (Next < Route.Voyages.Length)
        {
            Remainder rest = Route.From[Next];
            ref readonly Passage empty = ref model.Between(port, rest.Port);
            time += empty.Miles * ship.BallastHoursPerMile;
            double slack = rest.Latest - time;
            room =
                slack < -VoyageModel.Noise
                    ? 0
                    : Math.Min(
                        room,
                        TimeRoom(pickup, delivery, slack + waited - waitedToLoad, slack + waited - waitedToDischarge)
                    );
            waited += Math.Max(0, rest.NoWait - time);
            cost += ship.BallastCost(empty) + empty.Fee + rest.Cost;
        }
        else
        {
            cost += model.ReturnCost(ship, port);
        }

        return double.IsFinite(cost)
            ? new Quote(
                room,
                cost + (waited * ship.WaitingCostPerHour) - Route.Cost,
                waited - waitedToLoad,
                waited - waitedToDischarge
            )
            : default;
    }

    private int Next => Voyage == Voyage.Empty ? Slot : Slot + 1;

    private static double TimeRoom(
        Requirement pickup,
        Requirement delivery,
        double hoursForBoth,
        double hoursToDischarge
    ) =>
        Math.Min(
            hoursForBoth / (pickup.HoursPerTonne + delivery.HoursPerTonne),
            hoursToDischarge / delivery.HoursPerTonne
        );
}

/// <summary>What an insertion can carry and what it costs, but for handling.</summary>
/// <param name="Room">The most tonnes; 0 where the insertion breaks a rule.</param>
/// <param name="Cost">The added cost with no tonnes.</param>
/// <param name="WaitAfterLoading">Hours of waiting after the pickup, which handling can use up.</param>
/// <param name="WaitAfterDischarge">The part of those that comes after the delivery.</param>
internal readonly record struct Quote(double Room, double Cost, double WaitAfterLoading, double WaitAfterDischarge)
{
    public double CostOf(double loadingHours, double dischargeHours, double waitingCostPerHour) =>
        Cost
        - (
            waitingCostPerHour * Math.Min(WaitAfterLoading, loadingHours + Math.Min(dischargeHours, WaitAfterDischarge))
        );
}
