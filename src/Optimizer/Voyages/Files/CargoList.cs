using Optimizer.Files;

namespace Optimizer.Voyages.Files;

/// <summary>The cargoes of a voyage schedule, as a table revises them.</summary>
internal sealed class CargoList : OrderList<VoyageScenario>
{
    // With no scenario, a window may be given as an instant or in hours.
    private static readonly CalendarDefinition AnyCalendar = new("2000-01-01", "P1D");

    public override string Field => "cargoes";

    public override string Noun => "cargo(es)";

    public override IReadOnlyList<string> TellingColumns { get; } = ["earliest"];

    public override IReadOnlyList<string> StateFields { get; } = ["servedBy"];

    protected override IReadOnlyDictionary<string, IEnumerable<string>> IdsIn(VoyageScenario scenario) =>
        new Dictionary<string, IEnumerable<string>>
        {
            ["port"] = scenario.Ports.Select(port => port.Id),
            ["product"] = scenario.Products.Select(product => product.Id),
        };

    protected override VoyageScenario? Revise(VoyageScenario? scenario, JsonField entries)
    {
        Func<JsonField, string> IdOf(string what)
        {
            string[]? known = scenario is null ? null : [.. IdsIn(scenario)[what]];
            return field => (known is null ? field.Id() : field.OneOf(known, what)) ?? "";
        }

        var hours = new HourReader(scenario is null ? AnyCalendar : scenario.Calendar);
        (List<Cargo> revised, List<string> withdrawn) = CargoReader.ReadChanges(
            entries,
            hours,
            IdOf("port"),
            IdOf("product")
        );
        IEnumerable<string> replaced = withdrawn.Concat(revised.Select(cargo => cargo.Id));
        return scenario is null
            ? null
            : scenario with
            {
                Cargoes = [.. scenario.Cargoes.ExceptBy(replaced, cargo => cargo.Id), .. revised],
            };
    }
}
