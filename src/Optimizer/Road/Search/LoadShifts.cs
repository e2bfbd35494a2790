using System.Runtime.CompilerServices;

namespace Optimizer.Road.Search;

/// <summary>
/// Moves of quantity between two visits to one customer, which are the arcs of the flow between routes.
/// </summary>
internal sealed class LoadShifts(RoadWorkingSolution trial)
{
    /// <summary>In place of a visit: not being delivered within the horizon.</summary>
    public const int Never = -1;

    private readonly int _periods = trial.Model.Periods;
    private readonly double _minDrop = trial.Model.MinDrop;
    private readonly double[] _need = trial.Model.MinDelivered;
    private readonly double[] _room = trial.Model.MaxDelivered;
    private readonly double[] _soft = trial.Model.Target;
    private readonly double[] _softRate = trial.Model.BelowTargetCost;

    /// <summary>
    /// The cost of each step moved from one visit to another, and how many can move at that cost; none where that is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(int customer, CustomerDeliveries account, int from, int to, out double most)
    {
        Span<TourVisit> visits = account.Visits;
        int leaves = from == Never ? _periods : visits[from].Period,
            arrives = to == Never ? _periods : visits[to].Period;
        double cost = (to == Never ? 0 : visits[to].Unit) - (from == Never ? 0 : visits[from].Unit);
        double limit = from == Never ? double.PositiveInfinity : visits[from].Quantity - _minDrop;
        int first = customer * _periods;
        for (int period = leaves; period < arrives; period++)
        {
            double overNeed = account.Delivered[period] - _need[first + period],
                overSoft = account.Delivered[period] - _soft[first + period];
            (cost, limit) = overNeed <= 0 ? (cost + trial.Penalty, limit) : (cost, double.MinNative(limit, overNeed));
            (cost, limit) =
                overSoft <= 0 ? (cost + _softRate[first + period], limit) : (cost, double.MinNative(limit, overSoft));
        }

        for (int period = arrives; period < leaves && limit > 0; period++)
        {
            double delivered = account.Delivered[period],
                underNeed = _need[first + period] - delivered,
                underSoft = _soft[first + period] - delivered;
            limit = double.MinNative(limit, _room[first + period] - delivered);
            (cost, limit) = underNeed > 0 ? (cost - trial.Penalty, double.MinNative(limit, underNeed)) : (cost, limit);
            (cost, limit) =
                underSoft > 0 ? (cost - _softRate[first + period], double.MinNative(limit, underSoft)) : (cost, limit);
        }

        most = limit;
        return cost;
    }

    public void Move(int customer, int from, int to, double amount)
    {
        if (from != Never)
        {
            trial.Deliver(customer, from, -amount);
        }

        if (to != Never)
        {
            trial.Deliver(customer, to, amount);
        }
    }

    /// <summary>
    /// Gives a customer the quantities that are best at the routes' prices, whatever that does to their loads.
    /// </summary>
    public void Settle(int customer, double tolerance)
    {
        CustomerDeliveries account = trial.Current.Accounts[customer];
        List<SearchTour> routes = trial.Current.Routes;
        for (bool moved = true; moved; )
        {
            moved = false;
            trial.Effort += 3 * account.Count * (account.Count + 1);
            for (int from = Never; from < account.Count; from++)
            {
                double relief = from == Never ? 0 : routes[account.Visits[from].TourId].Price;
                for (int to = Never; to < account.Count; to++)
                {
                    if (
                        to != from
                        && CostOf(customer, account, from, to, out double most)
                            + (to == Never ? 0 : routes[account.Visits[to].TourId].Price)
                            - relief
                            < -tolerance
                        && most > 0
                    )
                    {
                        Move(customer, from, to, most);
                        moved = true;
                    }
                }
            }
        }
    }
}
