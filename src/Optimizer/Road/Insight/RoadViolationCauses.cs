using static System.FormattableString;

namespace Optimizer.Road.Insight;

/// <summary>Says why a limit gave way, from the most particular cause to the most general.</summary>
internal sealed class RoadViolationCauses(RoadJob job, RoadEvaluation evaluation)
{
    private const double Tolerance = RoadRules.Tolerance;
    private const string NoVehicle = "No vehicle is free in this period.";

    private readonly Vehicles _vehicles = job.Scenario.Vehicles;
    private readonly string?[] _sharedByPeriod = new string?[job.Model.Periods];

    public string Of(int place, Violation violation)
    {
        if (place == job.Model.Depot)
        {
            return "The depot opens below zero, and has not yet produced enough to make that good.";
        }

        Customer customer = job.Model.Geography.Customers[place];
        if (violation.Rule == RoadRules.Pin)
        {
            return job.Pins.Dummies[customer.Id].Obstacle is string obstacle
                ? $"A pin cannot be kept: {obstacle}."
                : $"A pin cannot be kept. {SharedCause(violation.Period)}";
        }

        if (
            violation.Rule == RoadRules.MinStock
            && job.Stocks.ClosedByPin[(place * job.Model.Periods) + violation.Period - 1]
        )
        {
            return $"A pin settles what {customer.Id} gets in this period, and too little can be brought before it.";
        }

        if (violation.Rule == RoadRules.MaxStock)
        {
            return Invariant(
                $"The opening stock of {customer.Id} and the deliveries already on the road are more than its tank's {customer.MaxStock:#,0.####}."
            );
        }

        return OwnCause(place, customer, violation.Period)
            ?? (_sharedByPeriod[violation.Period - 1] ??= SharedCause(violation.Period));
    }

    /// <summary>A cause that would hold even if this were the only customer.</summary>
    private string? OwnCause(int place, Customer customer, int period)
    {
        double usable = customer.MaxStock - customer.MinStock,
            demand = customer.Demand[period];
        if (demand > usable + Tolerance)
        {
            return Invariant(
                $"{customer.Id} uses {demand:#,0.####} in this period, more than the {usable:#,0.####} that its tank holds above its floor."
            );
        }

        int cell = (place * job.Model.Periods) + period - 1;
        double room = job.Model.MaxDelivered[cell] / job.Model.Grid.StepsPerUnit;
        double reachable = job.Model.MinDelivered[cell] / job.Model.Grid.StepsPerUnit;
        double lacking = customer.MinStock - job.Stocks.Closing[cell];
        double received = evaluation.Delivered[(cell - period + 1)..(cell + 1)].Sum();
        if (lacking > room + Tolerance)
        {
            return $"More for {customer.Id} would leave no room in its tank for a delivery that is already on the road.";
        }

        if (lacking > reachable + Tolerance && received > reachable - Tolerance)
        {
            return UnreachableCause(customer, job.Model.Fleet[period - 1], job.Model.Closed[cell]);
        }

        Geography map = job.Model.Geography;
        if (
            evaluation.Delivered[cell] == 0
            && double.IsInfinity(map.Direct[map.Depot][place] + map.Direct[place][map.Depot])
        )
        {
            return $"There is no direct road from the depot to {customer.Id} and back, and no tour by way of other customers was found.";
        }

        return evaluation.Delivered[cell] == 0 && room - received < _vehicles.MinDrop - Tolerance
            ? Invariant($"The tank of {customer.Id} has no room for the least delivery, {_vehicles.MinDrop:#,0.####}.")
            : null;
    }

    /// <summary>Why the whole fleet could not bring a customer what it needs.</summary>
    private string UnreachableCause(Customer customer, int fleet, bool closed)
    {
        if (fleet == 0)
        {
            return NoVehicle;
        }

        if (closed)
        {
            return $"{customer.Id} has its one delivery of this period on the road already, and splitDeliveries is false.";
        }

        string capacity = Invariant($"{_vehicles.Capacity:#,0.####}");
        return job.Model.Split
            ? Invariant(
                $"{customer.Id} alone uses more than the whole fleet can bring: {fleet} vehicle(s) of {capacity}."
            )
            : $"{customer.Id} uses more than one vehicle of {capacity} a period can bring, and splitDeliveries is false.";
    }

    /// <summary>A cause in what the customers share: the depot's stock or the fleet.</summary>
    private string SharedCause(int period)
    {
        if (
            job.Stocks.AtDepot?[period - 1] - evaluation.Loaded[..period].Sum()
            < Math.Max(_vehicles.MinDrop, Tolerance)
        )
        {
            return "The depot has nothing more to send.";
        }

        int fleet = job.Model.Fleet[period - 1],
            tours = evaluation.Tours.Count(tour => tour.Period == period - 1);
        if (fleet == 0)
        {
            return NoVehicle;
        }

        return tours == fleet
            ? Invariant(
                $"The fleet is too small: all {fleet} vehicle(s) are out, with {evaluation.Loaded[period - 1]:#,0.####} of the {fleet * _vehicles.Capacity:#,0.####} that they hold."
            )
            : "The search found no delivery that fits in the time that it had.";
    }
}
