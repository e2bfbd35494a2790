using System.CommandLine;
using System.Globalization;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;

namespace Scheduler.Drills;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var seed = new Option<int>("--seed") { Description = "The seed of the moments." };
        var scenario = new Option<string>("--scenario") { Description = "A tanker network [the example]." };
        var work = new Option<long>("--work-limit")
        {
            Description = "The work of each solve.",
            DefaultValueFactory = _ => 300,
        };
        var output = new Option<string>("--out")
        {
            Description = "A folder for the scenario as it turned out and the gathered plan.",
        };
        var heap = new Option<int>("--heap")
        {
            Description = "The daemon's heap, in MB.",
            DefaultValueFactory = _ => 2048,
        };
        var root = new RootCommand("Runs real daemons against servers that it starts on loopback.")
        {
            Drill("kills", "Kills the daemon N times.", 100, [seed], (parsed, rabbit, postgres, kills) =>
                KillDrill.RunAsync(rabbit, postgres, kills, parsed.GetValue(seed))
            ),
            Drill("soak", "Watches memory and the store over N cycles.", 2000, [], (_, rabbit, _, cycles) =>
                SoakDrill.RunAsync(rabbit, cycles)
            ),
            Drill(
                "replicas",
                "Kills one of three replicas that share N networks.",
                200,
                [],
                (_, rabbit, postgres, networks) => ReplicaDrill.RunAsync(rabbit, postgres!, networks)
            ),
            Drill("intake", "Times the intake of N forecasts.", 30_000, [], (_, rabbit, postgres, messages) =>
                IntakeBenchmark.RunAsync(rabbit, postgres, messages)
            ),
            Drill("pages", "Times the dashboard's pages for N sites.", 100, [], (_, rabbit, postgres, sites) =>
                PageBenchmark.RunAsync(rabbit, postgres, sites)
            ),
            Drill("large", "Stores and plans N forecasts of 10 MB.", 24, [heap], (parsed, rabbit, postgres, messages) =>
                LargeForecastsDrill.RunAsync(rabbit, postgres, messages, parsed.GetValue(heap))
            ),
            Drill(
                "refiner",
                "Rolls a graded network through N periods, with a price change, a closed harbour and a diverted ship.",
                26,
                [scenario, work, output],
                (parsed, rabbit, postgres, periods) =>
                    new RefinerDrill(
                        parsed.GetValue(scenario) is string path
                            ? (TankerScenario)ScenarioFile.Read(path).Scenario
                            : Networks.Refiner,
                        periods,
                        parsed.GetValue(work)
                    )
                    {
                        Postgres = postgres,
                        OutputFolder = parsed.GetValue(output),
                    }.RunAsync(rabbit)
            ),
            Drill(
                "roll",
                "Rolls a network through N periods, and times the cycle.",
                26,
                [scenario, work, output],
                async (parsed, rabbit, postgres, periods) =>
                {
                    TankerScenario network = parsed.GetValue(scenario) is string path
                        ? (TankerScenario)ScenarioFile.Read(path).Scenario
                        : Networks.Coastal;
                    return (
                        await new RollDrill(network, periods, parsed.GetValue(work))
                        {
                            Postgres = postgres,
                            OutputFolder = parsed.GetValue(output),
                        }.RunAsync(rabbit)
                    ).Report;
                }
            ),
        };

        // A drill that is told to stop still stops its servers and daemons.
        return await root.Parse(arguments)
            .InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
    }

    private static Command Drill(
        string name,
        string description,
        int usual,
        Option[] options,
        Func<ParseResult, RabbitServer, string?, int, Task<DrillReport>> run
    )
    {
        var size = new Argument<int>("N") { DefaultValueFactory = _ => usual };
        var onPostgres = new Option<bool>("--postgres") { Description = "Uses PostgreSQL instead of SQLite." };
        var command = new Command(name, description) { size };
        Array.ForEach(name is "soak" or "replicas" ? options : [.. options, onPostgres], command.Add);
        command.SetAction(
            async (parsed, stopping) =>
            {
                await using var rabbit = new RabbitServer();
                await using var postgres = new PostgresServer(durable: true);
                Wait.Stopping = stopping;
                DrillReport report = await run(
                    parsed,
                    rabbit,
                    name == "replicas" || parsed.GetValue(onPostgres) ? await postgres.NewDatabaseAsync() : null,
                    parsed.GetValue(size)
                );
                Console.WriteLine(
                    string.Join('\n', [report.Summary, .. report.Faults.Select(fault => $"FAULT: {fault}")])
                );
                return report.Faults.Count == 0 ? 0 : 1;
            }
        );
        return command;
    }
}
