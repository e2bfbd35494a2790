using Optimizer;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// Restates a weekly network by days. Voyages, hires and waits take as many days as before, and whatever was paid or
/// used in a week is spread over its days.
/// </summary>
internal static class DailyGrid
{
    private const int Week = 7;

    public static TankerScenario Of(TankerScenario weekly, int days)
    {
        Series? ByDay(Series? series, Func<double, double> figure) =>
            series is null
                ? null
                : Series.Of(Enumerable.Range(0, days).Select(day => figure(series[(day / Week) + 1])));
        Series? Level(Series? series) => series is { IsList: true } ? ByDay(series, same => same) : series;
        Series? Spread(Series? series) => ByDay(series, amount => Math.Round(amount / Week, 2));
        TankerScenario daily = weekly with
        {
            Periods = days,
            Calendar = weekly.Calendar is null ? null : weekly.Calendar with { Step = "P1D" },
            TankerTypes =
            [
                .. weekly.TankerTypes.Select(type =>
                    type with
                    {
                        OperatingCost = type.OperatingCost / Week,
                        HireCost = type.HireCost / Week,
                        Demurrage = type.Demurrage / Week,
                        MinHire = type.MinHire > 1 ? type.MinHire * Week : 1,
                        FreightIndex = Level(type.FreightIndex),
                        Committed = [.. type.Committed.Select(hire => hire with { Until = hire.Until * Week })],
                    }
                ),
            ],
            Harbours =
            [
                .. weekly.Harbours.Select(harbour =>
                    harbour with
                    {
                        Pierage = AwkwardNumbers.Times(harbour.Pierage, 1.0 / Week),
                        MaxWait = harbour.MaxWait * Week,
                    }
                ),
            ],
            Contracts =
            [
                .. weekly.Contracts.Select(contract =>
                    contract with
                    {
                        Price = Level(contract.Price),
                        Limit = null,
                        Windows = [.. WindowsOf(contract, days)],
                    }
                ),
            ],
            Routes = [.. weekly.Routes.Select(route => route with { LeadTime = route.LeadTime * Week })],
            Pipelines =
            [
                .. weekly.Pipelines.Select(pipe =>
                    pipe with
                    {
                        Capacity = ByDay(pipe.Capacity, amount => amount * (1.0 / Week))!,
                        LeadTime = pipe.LeadTime * Week,
                    }
                ),
            ],
            AtSea = [.. weekly.AtSea.Select(leg => leg with { Arrives = FirstDayOf(leg.Arrives) })],
        };
        return daily.WithTanks(tank =>
            tank with
            {
                MinStock = Level(tank.MinStock)!,
                MaxStock = Level(tank.MaxStock)!,
                HoldingCost = tank.HoldingCost / Week,
                BacklogCost = tank.BacklogCost / Week,
                Demand = Spread(tank.Demand),
                Production = Spread(tank.Production),
                Spot = tank.Spot is null
                    ? null
                    : new SpotTerms { Cost = Level(tank.Spot.Cost)!, Limit = Spread(tank.Spot.Limit) },
            }
        );
    }

    private static int FirstDayOf(int week) => ((week - 1) * Week) + 1;

    // A week's limit cannot be spread, since no ship would then fit. It becomes a window of seven days.
    private static IEnumerable<LiftingWindow> WindowsOf(Contract contract, int days) =>
        [
            .. contract
                .Windows.Where(window => FirstDayOf(window.From) <= days)
                .Select(window => window with { From = FirstDayOf(window.From), To = window.To * Week }),
            .. Enumerable
                .Range(1, contract.Limit is null ? 0 : (days + Week - 1) / Week)
                .Select(week => new LiftingWindow(FirstDayOf(week), week * Week) { Max = contract.Limit![week] }),
        ];
}
