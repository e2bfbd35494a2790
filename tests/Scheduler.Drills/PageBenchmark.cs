using System.Diagnostics;
using System.Net.Http.Json;
using Optimizer;
using Scheduler.Drills.Harness;

namespace Scheduler.Drills;

/// <summary>How long the dashboard takes to serve its pages for a network of many sites.</summary>
/// <remarks>
/// The daemon keeps what stands until something changes. So requests are also timed just after a reading and just
/// after a new plan, when they pay for reading the store and working everything out again.
/// </remarks>
internal static class PageBenchmark
{
    private const int PlannedPeriods = 4;

    // All the actions together stay within what the API takes in a minute.
    private const int Readings = 7;
    private const int Replans = 3;

    private static readonly string[] Pages = ["network", "plan", "draft", "tanks", "news", "decisions.csv"];

    public static async Task<DrillReport> RunAsync(RabbitServer rabbit, string? postgres, int sites)
    {
        (Scenario Network, string Site)[] networks =
        [
            (Networks.ManyPorts(sites, horizon: 26), "port 1"),
            (Networks.ManyFarms(sites, horizon: 14), "farm 1"),
        ];
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = postgres };
        foreach ((Scenario network, _) in networks)
        {
            deployment.AddDue(network, PlannedPeriods, ("WorkLimit", null), ("TimeLimitSeconds", 2));
        }

        DaemonProcess daemon = deployment.Start();
        await client.Events.WaitForPlansAsync(networks.Length * PlannedPeriods);
        await daemon.WaitUntilReadyAsync();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new Uri(daemon.Url!),
        };

        List<string> lines = [];
        foreach ((Scenario network, string site) in networks)
        {
            foreach (string page in Pages)
            {
                lines.Add($"{network.Kind} /{page}: {await TimeAsync(http, network.Name, site, page)}");
            }
        }

        return new DrillReport(string.Join('\n', lines), []);
    }

    private static async Task<string> TimeAsync(HttpClient http, string network, string site, string page)
    {
        int bytes = 0;
        async Task<double> MillisecondsAsync()
        {
            long started = Stopwatch.GetTimestamp();
            bytes = (await http.GetByteArrayAsync($"{page}?name={network}")).Length;
            return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        }

        double first = await MillisecondsAsync();
        List<double> afterNews = [],
            afterPlan = [],
            again = [];
        for (int round = 0; round < Readings; round++)
        {
            using HttpResponseMessage taken = await http.PostAsJsonAsync(
                $"api/networks/{network}/inputs",
                new
                {
                    id = $"{page}-{round}",
                    site,
                    period = PlannedPeriods,
                    stock = round,
                }
            );
            taken.EnsureSuccessStatusCode();
            afterNews.Add(await MillisecondsAsync());
            again.Add(await MillisecondsAsync());
        }

        for (int round = 0; round < Replans; round++)
        {
            using HttpResponseMessage replanned = await http.PostAsync($"api/networks/{network}/replan", null);
            replanned.EnsureSuccessStatusCode();
            afterPlan.Add(await MillisecondsAsync());
        }

        static string Spread(List<double> times) =>
            $"{times.Order().ElementAt(times.Count / 2):0} (at most {times.Max():0})";
        return $"median ms unchanged {Spread(again)}, after news {Spread(afterNews)}, after a plan {Spread(afterPlan)}; "
            + $"the first time {first:0}; {bytes / 1024} KB.";
    }
}
