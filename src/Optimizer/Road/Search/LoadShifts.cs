using System.Runtime.CompilerServices;

namespace Optimizer.Road.Search;

/// <summary>
/// Shifts of quantity between two visits to one customer, which are the arcs of <see cref="QuantityFlow"/> between
/// tours.
/// </summary>
internal sealed class LoadShifts(RoadWorkingSolution working)
{
    /// <summary>In place of a visit: not being delivered within the horizon.</summary>
    public const int Undelivered = -1;

    private readonly int _periods = working.Model.Periods;
    private readonly double _minDrop = working.Model.MinDrop;
    private readonly double[] _min = working.Model.MinDelivered;
    private readonly double[] _max = working.Model.MaxDelivered;
    private readonly double[] _target = working.Model.TargetDelivered;
    private readonly double[] _belowTargetCost = working.Model.BelowTargetCost;

    /// <summary>The cost of each step shifted from one visit to another.</summary>
    /// <param name="customer">The customer.</param>
    /// <param name="deliveries">Its deliveries.</param>
    /// <param name="from">The index of the visit that gives, or <see cref="Undelivered"/>.</param>
    /// <param name="to">That of the visit that takes.</param>
    /// <param name="most">How many steps can shift at that cost. If none can, the cost means nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(int customer, CustomerDeliveries deliveries, int from, int to, out double most)
    {
        Span<TourVisit> visits = deliveries.Visits;
        int leaves = from == Undelivered ? _periods : visits[from].Period;
        int arrives = to == Undelivered ? _periods : visits[to].Period;
        double cost = (to == Undelivered ? 0 : visits[to].UnitCost) - (from == Undelivered ? 0 : visits[from].UnitCost);
        double limit = from == Undelivered ? double.PositiveInfinity : visits[from].Quantity - _minDrop;
        int first = customer * _periods;

        // Delivering later lowers the stock in between. That is free down to the floor or the target, and then has a
        // cost.
        for (int period = leaves; period < arrives; period++)
        {
            double overMin = deliveries.Delivered[period] - _min[first + period];
            double overTarget = deliveries.Delivered[period] - _target[first + period];
            if (overMin <= 0)
            {
                cost += working.Penalty;
            }
            else
            {
                limit = double.MinNative(limit, overMin);
            }

            if (overTarget <= 0)
            {
                cost += _belowTargetCost[first + period];
            }
            else
            {
                limit = double.MinNative(limit, overTarget);
            }
        }

        // Delivering earlier raises it, as far as the tank's top. That saves until the floor or the target is reached.
        for (int period = arrives; period < leaves && limit > 0; period++)
        {
            double delivered = deliveries.Delivered[period];
            double underMin = _min[first + period] - delivered;
            double underTarget = _target[first + period] - delivered;
            limit = double.MinNative(limit, _max[first + period] - delivered);
            if (underMin > 0)
            {
                cost -= working.Penalty;
                limit = double.MinNative(limit, underMin);
            }

            if (underTarget > 0)
            {
                cost -= _belowTargetCost[first + period];
                limit = double.MinNative(limit, underTarget);
            }
        }

        most = limit;
        return cost;
    }

    public void Shift(int customer, int from, int to, double amount)
    {
        if (from != Undelivered)
        {
            working.AddQuantity(customer, from, -amount);
        }

        if (to != Undelivered)
        {
            working.AddQuantity(customer, to, amount);
        }
    }

    /// <summary>
    /// Makes every shift of a customer's that has a negative reduced cost, whatever that does to the tours' loads.
    /// </summary>
    public void OptimiseAtShadowPrices(int customer, double tolerance)
    {
        CustomerDeliveries deliveries = working.Current.Customers[customer];
        List<SearchTour> tours = working.Current.Tours;
        for (bool shifted = true; shifted; )
        {
            shifted = false;
            working.Effort += SearchEffort.PriceShift * deliveries.Count * (deliveries.Count + 1);
            for (int from = Undelivered; from < deliveries.Count; from++)
            {
                double fromPrice = from == Undelivered ? 0 : tours[deliveries.Visits[from].TourId].ShadowPrice;
                for (int to = Undelivered; to < deliveries.Count; to++)
                {
                    if (to == from)
                    {
                        continue;
                    }

                    double cost = CostOf(customer, deliveries, from, to, out double most);
                    double toPrice = to == Undelivered ? 0 : tours[deliveries.Visits[to].TourId].ShadowPrice;
                    if (cost + toPrice - fromPrice < -tolerance && most > 0)
                    {
                        Shift(customer, from, to, most);
                        shifted = true;
                    }
                }
            }
        }
    }
}
