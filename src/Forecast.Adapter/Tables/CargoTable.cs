using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>A table with a row for each cargo.</summary>
/// <param name="Entries">The rows, as a message lists them.</param>
/// <param name="Cargoes">Those that are new or revised.</param>
/// <param name="Withdrawn">The ids of those whose quantity is 0.</param>
internal sealed record CargoTable(JsonArray Entries, List<Cargo> Cargoes, List<string> Withdrawn)
{
    private const string Field = "cargoes";

    private static readonly Lazy<Shape> Row = new(() => Shape.OfScenario(VoyageScenario.KindName).Fields[Field].Item!);

    /// <summary>Whether a sheet has the columns of cargoes.</summary>
    public static bool Fits(Sheet sheet) =>
        sheet
            .Rows.Take(TableLimits.RowsBeforeHeading)
            .Any(row => new Headings(row, TableOptions.None).Find("earliest") is not null);

    /// <param name="sheets">The file's sheets.</param>
    /// <param name="source">What faults call the file.</param>
    /// <param name="scenario">Has the ports, products and calendar; null to take any.</param>
    /// <param name="options">What a person says of the table.</param>
    /// <param name="notes">Told of all that is passed over.</param>
    /// <exception cref="BadInputException">The table has faults. It lists them all.</exception>
    public static CargoTable Read(
        List<Sheet> sheets,
        string source,
        VoyageScenario? scenario,
        TableOptions options,
        ICollection<string> notes
    )
    {
        Names? ports = scenario is null ? null : new(scenario.Ports.Select(port => port.Id)),
            products = scenario is null ? null : new(scenario.Products.Select(product => product.Id));
        var fields = new OrderedDictionary<string, Shape>(Row.Value.Fields.Where(field => field.Key != "servedBy"));
        (fields["port"], fields["product"]) = (
            fields["port"] with
            {
                Words = ports,
            },
            fields["product"] with
            {
                Words = products,
            }
        );
        var shape = new Shape(Holds.Fields, fields, null, null);
        var json = new CellJson(source, options, notes)
        {
            RefusesDayNumbers = scenario is null or { Calendar: not null },
        };
        Sheet sheet = SheetFile.Choose(
            sheets,
            source,
            options.Sheet,
            [Field],
            candidate => Fits(candidate) && json.FindHeader(candidate, shape) is not null,
            notes
        );
        JsonArray entries = json.Table(sheet, shape, Field);
        return json.Validate(() =>
        {
            var faults = new FaultList(source);
            Func<JsonField, string> Among(Names? known, string what) =>
                field => (known is null ? field.Id() : field.OneOf(known.All, what)) ?? "";
            (List<Cargo> cargoes, List<string> withdrawn) = CargoReader.ReadChanges(
                new JsonField(JsonSerializer.SerializeToElement(entries), Field, null, faults),
                new HourReader(scenario is null ? new("2000-01-01", "P1D") : scenario.Calendar),
                Among(ports, "port"),
                Among(products, "product")
            );
            faults.ThrowIfAny();
            return new CargoTable(entries, cargoes, withdrawn);
        });
    }

    /// <summary>The scenario with each known cargo revised or withdrawn, and the others added.</summary>
    public VoyageScenario ApplyTo(VoyageScenario scenario) =>
        scenario with
        {
            Cargoes =
            [
                .. scenario.Cargoes.ExceptBy(Withdrawn.Concat(Cargoes.Select(cargo => cargo.Id)), cargo => cargo.Id),
                .. Cargoes,
            ],
        };
}
