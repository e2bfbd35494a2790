using System.CommandLine;
using System.Text.Json;
using Forecast.Adapter.Drops;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Road.Files;
using Optimizer.Voyages;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler validate</c>: every fault of some files, with no solve and no store.</summary>
/// <remarks>
/// A table is read for the scenario named before it, or else after it, or else as the daemon of this folder would read
/// it.
/// </remarks>
internal sealed class ValidateCommand
{
    private static readonly PeriodCalendar AnyCalendar = new(new CalendarDefinition("1900-01-01", "P1Y"));

    private readonly Argument<string[]> _files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Scenarios, tables, plans, messages or appsettings.json, in any mix.",
    };
    private readonly TableArguments _tables = new();

    public static Command Create()
    {
        var self = new ValidateCommand();
        var command = new Command("validate", "Reports every fault of some files, without solving.") { self._files };
        command.SetAction(self.Run);
        return self._tables.AddTo(command);
    }

    private static Finding Attempt(string path, Func<List<string>, Finding> read)
    {
        List<string> notes = [];
        try
        {
            return read(notes) with { Notes = notes };
        }
        catch (BadInputException error)
        {
            return new Finding("")
            {
                Faults =
                    error.Faults.Count > 0
                        ? [.. error.Faults.Select(fault => fault.ToString())]
                        : [Printable.Line($"{path}: {error.Message}")],
            };
        }
    }

    private static Finding Of(ScenarioReadResult read, List<string> notes)
    {
        notes.AddRange(read.Warnings);
        return new Finding($"a {read.Scenario.Kind} scenario") { Scenario = read.Scenario };
    }

    private static Finding Of(Plan plan) => new($"a {plan.Kind} plan; \"scheduler check\" tries its rules");

    /// <summary>Reads all but a table, which must wait until the scenarios are known.</summary>
    private static Finding Open(string path, List<string> notes)
    {
        if (Path.GetExtension(path).Equals(".dat", StringComparison.OrdinalIgnoreCase))
        {
            return Of(ScenarioFile.Read(path), notes);
        }

        if (Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            return OpenJson(path, notes);
        }

        List<Sheet> sheets = SheetFile.Read(path);
        return NetworkWorkbook.HoldsOne(sheets) ? Of(new NetworkWorkbook(path, sheets).Read(), notes)
            : sheets[0].Rows[0].Cells is [Cell first] && DimacsSolution.IsOne(first.Text) ? Of(PlanFile.Read(path))
            : sheets[0].Rows[0][0].Text.StartsWith('{') ? OpenJson(path, notes)
            : new Finding("a table") { Sheets = sheets };
    }

    private static Finding OpenJson(string path, List<string> notes)
    {
        using JsonDocument document = JsonText.Parse(
            JsonText.ReadFile(path, InputLimits.PlanBytes),
            path,
            InputLimits.PlanBytes
        );
        JsonElement root = document.RootElement;
        bool Has(params IEnumerable<string> names) =>
            root.ValueKind == JsonValueKind.Object && names.Any(name => root.TryGetProperty(name, out _));
        if (Has("Scheduler"))
        {
            return new Finding(
                $"settings for {NetworkCatalog.Load(DaemonSettings.Load(path).Networks, []).All.Count} network(s)"
            );
        }

        return Has("network") || root.ValueKind == JsonValueKind.Array
                ? new Finding($"{SendCommand.Checked(Dropped(path), Catalog(), notes).Count} message(s)")
            : !ProblemKinds.All.Any(kind => Has(kind.ScenarioMarks))
            && ProblemKinds.All.Any(kind => Has(kind.DecisionLists))
                ? Of(PlanFile.Read(path))
            : Of(ScenarioFile.Read(path), notes);
    }

    private static NetworkCatalog Catalog() => NetworkCatalog.Load(DaemonSettings.Load().Networks, []);

    private static DroppedFile Dropped(string path) => new(path, path, "validate", TimeProvider.System.GetUtcNow());

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(_files);
        Finding[] found = [.. paths.Select(path => Attempt(path, notes => Open(path, notes)))];
        int faults = 0;
        foreach ((int index, string path) in paths.Index())
        {
            Scenario? scenario = Enumerable
                .Reverse(found[..index])
                .Concat(found[index..])
                .Select(other => other.Scenario)
                .FirstOrDefault(other => other is not null);
            Finding finding = found[index].Sheets is List<Sheet> sheets
                ? Attempt(path, notes => ReadTable(path, sheets, scenario, parsed, notes))
                : found[index];
            faults += finding.Faults.Count;
            finding.Faults.ForEach(Console.WriteLine);
            if (finding.Faults.Count == 0)
            {
                StoreCommand.Say($"{path}: valid, as {finding.What}.");
                PlanSummary.WriteList(Console.Out, finding.Notes);
            }
        }

        if (faults > 0)
        {
            Console.Error.WriteLine($"{faults} fault(s).");
        }

        return faults > 0 ? ExitCodes.BadInput : ExitCodes.Done;
    }

    private Finding ReadTable(
        string path,
        List<Sheet> sheets,
        Scenario? scenario,
        ParseResult parsed,
        List<string> notes
    )
    {
        if (scenario is null && File.Exists(Examples.SettingsFile))
        {
            SendCommand.Checked(
                Dropped(path) with
                {
                    Options = otherwise => _tables.Read(parsed, otherwise),
                },
                Catalog(),
                notes
            );
            return new Finding("a table for this folder's daemon");
        }

        TableOptions options = _tables.Read(parsed);
        string context = scenario is null
            ? "; name its scenario too, to check its ids and dates"
            : $" for {scenario.Name}";
        if (scenario is VoyageScenario || (scenario is null && sheets.Exists(CargoTable.Fits)))
        {
            return new Finding(
                $"{CargoTable.Read(sheets, path, (VoyageScenario?)scenario, options, notes).Entries.Count:N0} cargo(es){context}"
            );
        }

        TableRequest request = scenario is null
            ? new(path, null, AnyCalendar, 1, int.MaxValue, options)
            : ScenarioTables.RequestFor(
                path,
                scenario,
                InputLimits.ListLength - ((InventoryModel)Lens.Of(scenario.Kind)).PeriodsOf(scenario),
                options
            );
        bool levels = DroppedFile.SortOf(sheets, path, options) == DroppedFile.Readings;
        List<DemandPoint> points = SiteTable.Read(
            sheets,
            levels ? request with { Figure = TableRequest.Stock } : request,
            scenario is null ? [] : notes
        );
        return new Finding(
            $"{(levels ? "stock readings" : "demand")} of {points.DistinctBy(point => point.Site).Count():N0} site(s){(scenario is null ? "" : $" in periods {points[0].Period} to {points[^1].Period}")}{context}"
        );
    }

    private sealed record Finding(string What)
    {
        public Scenario? Scenario { get; init; }

        /// <summary>Those of a table that has yet to be read.</summary>
        public List<Sheet>? Sheets { get; init; }

        public List<string> Faults { get; init; } = [];

        public List<string> Notes { get; init; } = [];
    }
}
