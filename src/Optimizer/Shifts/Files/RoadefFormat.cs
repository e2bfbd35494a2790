using System.Globalization;
using System.Xml.Linq;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>The instance and solution files of the ROADEF/EURO 2016 challenge.</summary>
internal sealed class RoadefFormat() : ForeignFormat<ShiftScenario, ShiftPlan>(ShiftScenario.KindName), ITextFormat
{
    private const string Output = "IRP_Roadef_Challenge_Output";

    private static readonly string[] Endings = [".xml", ".xml.gz"];

    public override string Name => "roadef";

    public static string Write(ShiftPlan plan)
    {
        static XElement Operation(ShiftStop stop) =>
            new(
                "IRP_Roadef_Challenge_Operation_",
                new XElement("point", stop.Site),
                new XElement("arrival", stop.Arrival),
                new XElement("Quantity", stop.Quantity)
            );
        static XElement Entry(Shift shift, int index) =>
            new(
                "IRP_Roadef_Challenge_Shift_",
                new XElement("index", index),
                new XElement("driver", shift.Driver),
                new XElement("trailer", shift.Trailer),
                new XElement("start", shift.Start),
                new XElement("operations", shift.Stops.Select(Operation))
            );
        var root = new XElement(
            Output,
            new XElement("Shifts", plan.Shifts.OrderBy(shift => shift.Start).Select(Entry))
        );
        return $"{new XDeclaration("1.0", "utf-8", null)}\n{root}\n";
    }

    public bool NamesScenario(string path) => EndingOf(path) is not null;

    public Scenario ReadScenario(string path)
    {
        string name = Path.GetFileName(path)[..^EndingOf(path)!.Length].Replace('.', '-');
        return new RoadefInstance(RoadefXml.Open(path, RoadefInstance.Root)).Read(name.Length > 0 ? name : Name);
    }

    public bool BeginsPlan(string text) => text.AsSpan().TrimStart().StartsWith('<');

    public Plan ParsePlan(string text, string path)
    {
        var xml = RoadefXml.Parse(text, path, Output);
        ShiftStop ReadStop(XElement stop) =>
            new(xml.Index(stop, "point"), xml.Whole(stop, "arrival"), xml.Number(stop, "Quantity"));
        Shift ReadShift(XElement shift) =>
            new(
                xml.Index(shift, "driver"),
                xml.Index(shift, "trailer"),
                xml.Whole(shift, "start"),
                [.. xml.Entries(shift, "operations").Select(ReadStop)]
            );
        var plan = new ShiftPlan { Shifts = [.. xml.Entries(xml.Root, "Shifts").Select(ReadShift)] };
        xml.ThrowIfFaulty();
        return plan;
    }

    protected override string? ObstacleIn(ShiftScenario scenario)
    {
        IEnumerable<string> ids = scenario
            .Sites.Skip(1)
            .Select(site => site.Id)
            .Concat(scenario.Drivers.Select(driver => driver.Id))
            .Concat(scenario.Trailers.Select(trailer => trailer.Id));
        if (ids.FirstOrDefault(id => !int.TryParse(id, NumberStyles.None, null, out _)) is string named)
        {
            return $"It knows sites, drivers and trailers by number, and '{named}' is none. Leave this option out.";
        }

        CallInOrder[] orders =
        [
            .. scenario.Orders.OrderBy(order => order.Customer, StringComparer.Ordinal).ThenBy(order => order.Earliest),
        ];
        return orders
            .Zip(orders.Skip(1))
            .Where(pair => pair.First.Customer == pair.Second.Customer && pair.Second.Earliest <= pair.First.Latest)
            .Select(pair =>
                $"It cannot say which order a drop serves, and the windows of '{pair.First.Id}' and '{pair.Second.Id}' overlap. Leave this option out."
            )
            .FirstOrDefault();
    }

    protected override string WritePlan(ShiftScenario scenario, ShiftPlan plan, TimeSpan elapsed) => Write(plan);

    private static string? EndingOf(string path) =>
        Array.Find(Endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
