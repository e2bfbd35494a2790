using System.Diagnostics;

namespace Scheduler.Tests.Commands;

/// <summary>
/// Runs the built executable in a folder of its own, which holds a small network whose optimum is 14.
/// </summary>
internal sealed class CommandRun : IDisposable
{
    public const string Network = """
        {
          "kind": "tanker-network", "name": "shuttle", "periods": 3, "units": {"money": "k$"},
          "tankerTypes": [{"id": "small", "capacity": 10, "operatingCost": 2, "rentalCost": 7, "owned": 1}],
          "harbours": [
            {"id": "gulf", "role": "supply", "moored": {"small": 1}},
            {"id": "port", "role": "customer", "stock": 5, "maxStock": 20, "holdingCost": 1, "demand": [5, 5, 5]}
          ],
          "routes": [{"id": "out", "from": "gulf", "to": "port", "leadTime": 1, "cost": {"small": 7}}]
        }
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("scheduler-command-");

    public CommandRun() => Write("network.json", Network);

    public IEnumerable<string> Files => _folder.EnumerateFiles().Select(file => file.Name).Order();

    public void Dispose() => _folder.Delete(recursive: true);

    public void Write(string name, string text) => File.WriteAllText(Path.Combine(_folder.FullName, name), text);

    public string Read(string name) => File.ReadAllText(Path.Combine(_folder.FullName, name));

    /// <summary>The culture writes decimals with a comma, and must change nothing.</summary>
    public async Task<(int ExitCode, string Output, string Errors)> RunAsync(string arguments)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "scheduler.dll"), .. arguments.Split(' ')]
        )
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, await output, await errors);
    }
}
