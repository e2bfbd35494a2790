using System.Globalization;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;

namespace Scheduler.Drills;

/// <summary>Rolls a network through many periods on a real broker, and checks its events as one plan.</summary>
internal sealed record RollDrill(TankerScenario Network, int Periods, long WorkLimit)
{
    public string? Postgres { get; init; }

    /// <summary>
    /// The demand that is forecast for a site and period as a given period falls due; the baseline unless set.
    /// </summary>
    public Func<Harbour, int, int, double> Demand { get; init; } = (site, period, _) => site.Demand![period];

    /// <summary>Where to write <c>scenario.json</c> and <c>plan.json</c>, for a checker from elsewhere.</summary>
    public string? OutputFolder { get; init; }

    public async Task<(DrillReport Report, EventLog Events)> RunAsync(RabbitServer rabbit)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = Postgres };
        deployment.AddPaced(Network, Periods, ("WorkLimit", WorkLimit));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        Harbour[] sites = [.. Network.Harbours.Where(harbour => harbour.Demand is not null)];
        List<double> overheads = [];
        for (int first = 1; first <= Periods; first++)
        {
            var demand = sites.SelectMany(site =>
                Enumerable
                    .Range(first, Network.Periods)
                    .Select(period => new
                    {
                        site = site.Id,
                        period,
                        quantity = Demand(site, period, first),
                    })
            );
            await client.SendAsync(
                Exchanges.Forecasts,
                new
                {
                    id = $"forecast-{first}",
                    network = Network.Name,
                    issuedAt = DateTimeOffset.UtcNow,
                    demand,
                }
            );
            await client.Events.WaitForPlansAsync(first);
            await daemon.WaitForMetricAsync("scheduler_cycle_overhead_seconds_count", first);
            overheads.Add(
                (1000 * await daemon.MetricAsync("scheduler_cycle_overhead_seconds_sum") ?? 0) - overheads.Sum()
            );
        }

        EventLog events = client.Events;
        TankerScenario world = sites.Aggregate(Network with { Periods = Periods }, (scenario, site) =>
            scenario.With(site.Id, harbour =>
                harbour with
                {
                    Demand = Series.Of(Enumerable.Range(1, Periods).Select(period => Demand(site, period, period))),
                }
            )
        );
        CheckReport report = events.Check(world, Periods);
        await WriteAsync(
            world,
            events.AsPlan(Network.Name, Periods) with
            {
                Cost = events.Plans.Sum(plan => plan.PeriodCost),
            }
        );
        List<string> faults = [.. events.Faults(), .. report.Broken.Select(broken => broken.ToString())];
        faults.AddRange(
            events
                .Plans.Where(plan => plan.Degraded || plan.WarmStarted != plan.Period > 1)
                .Select(plan => $"Period {plan.Period} is degraded, or has the wrong start.")
        );
        faults.AddRange(
            events
                .Plans.Where(plan => Math.Abs(plan.PeriodCost - report.PeriodCosts[plan.Period - 1]) > 0.01)
                .Select(plan => $"Period {plan.Period} misreports its cost.")
        );
        string summary = string.Create(
            CultureInfo.InvariantCulture,
            $"{Periods} periods of {Network.Name} on {(Postgres is null ? "SQLite" : "PostgreSQL")}: {events.All.Count} events, cost {report.Cost:N0}, "
                + $"{events.Plans.Count(plan => plan.WarmStarted)} warm starts. Milliseconds outside the solver: first cycle {overheads[0]:0}, "
                + $"median {overheads.Order().ElementAt(Periods / 2):0.0}, most after the second {overheads.Skip(2).DefaultIfEmpty().Max():0.0}."
        );
        return (new DrillReport(summary, faults), events);
    }

    private async Task WriteAsync(TankerScenario world, TankerPlan plan)
    {
        if (OutputFolder is not null)
        {
            Directory.CreateDirectory(OutputFolder);
            await File.WriteAllTextAsync(Path.Combine(OutputFolder, "scenario.json"), ScenarioFile.Write(world));
            await File.WriteAllTextAsync(Path.Combine(OutputFolder, "plan.json"), PlanFile.Write(plan));
        }
    }
}
