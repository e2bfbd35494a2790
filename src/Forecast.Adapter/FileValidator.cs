using System.Text.Json;
using Forecast.Adapter.Drops;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>Finds what each of some files is and every fault that it has, with no solve and no store.</summary>
/// <remarks>
/// A table is read for the scenario named before it, or else after it, or else as the local daemon would read it.
/// </remarks>
/// <param name="localSettings">Where the local daemon's settings would be.</param>
/// <param name="catalogIn">Reads a file of settings, and the networks that it names.</param>
/// <param name="tableOptions">What a person says of the tables, over what holds otherwise.</param>
internal sealed class FileValidator(
    string localSettings,
    Func<string, NetworkCatalog> catalogIn,
    Func<TableOptions, TableOptions> tableOptions
)
{
    private static readonly PeriodCalendar AnyCalendar = new(new CalendarDefinition("1900-01-01", "P1Y"));

    /// <summary>A finding for each file, in their order.</summary>
    public IEnumerable<FileFinding> Validate(string[] paths)
    {
        FileFinding[] found = [.. paths.Select(path => Attempt(path, notes => Open(path, notes)))];
        foreach ((int index, string path) in paths.Index())
        {
            IEnumerable<FileFinding> nearestFirst = Enumerable.Reverse(found[..index]).Concat(found[index..]);
            Scenario? scenario = nearestFirst
                .Select(other => other.Scenario)
                .FirstOrDefault(other => other is not null);
            yield return found[index].Sheets is List<Sheet> sheets
                ? Attempt(path, notes => ReadTable(path, sheets, scenario, notes))
                : found[index];
        }
    }

    private static FileFinding Attempt(string path, Func<List<string>, FileFinding> read)
    {
        List<string> notes = [];
        try
        {
            return read(notes) with { Notes = notes };
        }
        catch (BadInputException error)
        {
            string[] faults =
                error.Faults.Count > 0
                    ? [.. error.Faults.Select(fault => fault.ToString())]
                    : [Printable.Line($"{path}: {error.Message}")];
            return new FileFinding("") { Faults = faults };
        }
    }

    private static FileFinding Of(ScenarioReadResult read, List<string> notes)
    {
        notes.AddRange(read.Warnings);
        return new FileFinding($"a {read.Scenario.Kind} scenario") { Scenario = read.Scenario };
    }

    private static FileFinding Of(Plan plan) => new($"a {plan.Kind} plan; \"scheduler check\" tries its rules");

    private static FileFinding ReadSiteTable(
        string path,
        List<Sheet> sheets,
        Scenario? scenario,
        TableOptions options,
        List<string> notes
    )
    {
        TableRequest request = scenario is null
            ? new(path, null, AnyCalendar, 1, int.MaxValue, options) { UnitOf = _ => null }
            : ScenarioTables.RequestFor(
                path,
                scenario,
                InputLimits.ListLength - ProblemKinds.Of(scenario).Inventory!.PeriodsOf(scenario),
                options
            );
        if (
            scenario is not null
            && PriceTable.For(scenario) is PriceTable prices
            && prices.Fits(sheets, path, request.Sites!, options)
        )
        {
            return new FileFinding($"{prices.Read(sheets, request, notes).Count:N0} price(s){Context(scenario)}");
        }

        if (scenario is null && new PriceTable([]).Fits(sheets, path, new Names([]), options))
        {
            int count = SiteTable
                .Read(sheets, request with { Figure = TableRequest.Price, AllowsBlanks = true }, [])
                .DistinctBy(point => point.Site)
                .Count();
            return new FileFinding($"prices of {count:N0} item(s){Context(scenario)}");
        }

        bool levels = DroppedFile.SortOf(sheets, path, options) == DroppedFile.Readings;
        List<TableIssue> issues = SiteTable.ReadIssues(
            sheets,
            !levels ? request with { ByIssue = true }
                : scenario is null ? request with { Figure = TableRequest.Stock }
                : ScenarioTables.ForReadings(request, scenario),
            scenario is null ? [] : notes
        );
        DemandPoint[] points = [.. issues.SelectMany(issue => issue.Points).OrderBy(point => point.Period)];
        int sites = points.DistinctBy(point => point.Site).Count();
        string periods =
            (scenario is null ? "" : $" in periods {points[0].Period} to {points[^1].Period}")
            + (issues.Count > 1 ? $", in {issues.Count:N0} issues that only a backtest takes together" : "");
        return new FileFinding(
            $"{(levels ? "stock readings" : "demand")} of {sites:N0} site(s){periods}{Context(scenario)}"
        );
    }

    private static string Context(Scenario? scenario) =>
        scenario is null ? "; name its scenario too, to check its ids and dates" : $" for {scenario.Name}";

    /// <summary>Reads all but a table, which must wait until the scenarios are known.</summary>
    private FileFinding Open(string path, List<string> notes)
    {
        if (ProblemKinds.TextFormats.Any(format => format.NamesScenario(path)))
        {
            return Of(ScenarioFile.Read(path), notes);
        }

        if (Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            return OpenJson(path, notes);
        }

        List<Sheet> sheets = SheetFile.Read(path);
        if (NetworkWorkbook.HoldsOne(sheets))
        {
            return Of(new NetworkWorkbook(path, sheets).Read(), notes);
        }

        Row top = sheets[0].Rows[0];
        if (top.Cells is [Cell only] && ProblemKinds.TextFormats.Any(format => format.BeginsPlan(only.Text)))
        {
            return Of(PlanFile.Read(path));
        }

        return top[0].Text.StartsWith('{') ? OpenJson(path, notes) : new FileFinding("a table") { Sheets = sheets };
    }

    private FileFinding OpenJson(string path, List<string> notes)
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
            return new FileFinding($"settings for {catalogIn(path).All.Count} network(s)");
        }

        if (Has("network") || root.ValueKind == JsonValueKind.Array)
        {
            return new FileFinding($"{AsDropped(path, notes).Count} message(s)");
        }

        bool isPlan =
            !ProblemKinds.All.Any(kind => Has(kind.ScenarioMarks))
            && ProblemKinds.All.Any(kind => Has(kind.DecisionLists));
        return isPlan ? Of(PlanFile.Read(path)) : Of(ScenarioFile.Read(path), notes);
    }

    private FileFinding ReadTable(string path, List<Sheet> sheets, Scenario? scenario, List<string> notes)
    {
        if (scenario is null && File.Exists(localSettings))
        {
            AsDropped(path, notes);
            return new FileFinding("a table for this folder's daemon");
        }

        TableOptions options = tableOptions(TableOptions.None);
        if (
            (scenario is null ? OrderTable.KindOf(sheets, options) : ProblemKinds.Of(scenario))
                is { Orders: OrderList orders } kind
            && OrderTable.IsFor(kind, sheets, options)
        )
        {
            int count = OrderTable.Read(sheets, path, kind, scenario, options, notes).Entries.Count;
            return new FileFinding($"{count:N0} {orders.Noun}{Context(scenario)}");
        }

        return ReadSiteTable(path, sheets, scenario, options, notes);
    }

    private List<ReadMessage> AsDropped(string path, List<string> notes) =>
        new DroppedFile(path, path, "validate", TimeProvider.System.GetUtcNow())
        {
            Options = tableOptions,
        }.ToCheckedMessages(catalogIn(localSettings), TimeProvider.System, notes);
}

/// <summary>What a file is, as it reads after "valid, as"; or else its faults.</summary>
internal sealed record FileFinding(string What)
{
    public IReadOnlyList<string> Faults { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The scenario that it holds, if it is one.</summary>
    public Scenario? Scenario { get; init; }

    /// <summary>Those of a table that has yet to be read.</summary>
    public List<Sheet>? Sheets { get; init; }
}
