namespace Scheduler.Benchmarks.Sections;

/// <summary>How the time and memory of reading a forecast grow with its rows.</summary>
internal static class TableLoading
{
    private const int Sites = 1_000;

    public static void Run(Bench bench)
    {
        Case problem = bench.Generate($"road customers={Sites}", bench.Settings.Seeds[0]);
        var table = new Table("Reading a forecast", "Rows", "Time", "Memory");
        foreach (int periods in new[] { 250, 500, 1_000 })
        {
            string path = bench.InWork("forecast.csv");
            File.WriteAllLines(
                path,
                Enumerable
                    .Range(0, periods * Sites)
                    .Select(row => $"{1 + (row / Sites)},c{1 + (row % Sites)},{row % 99_991 / 100.0}")
                    .Prepend("period,site,quantity")
            );
            ChildProcess run = bench.RunProduct(["validate", problem.Path, path]);
            run.OutputOrThrow("validate");
            table.Add($"{periods * Sites:N0}", $"{run.Seconds:0.0} s", $"{run.PeakBytes / 1e6:0} MB");
        }

        table.Print($"The whole of `validate`, on a CSV file with a row for each of {Sites:N0} sites in each period.");
    }
}
