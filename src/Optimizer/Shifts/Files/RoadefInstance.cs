using System.Globalization;
using System.Xml.Linq;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>
/// Reads an instance of the ROADEF/EURO 2016 challenge, of either version. Every id is an index of the file.
/// </summary>
internal sealed class RoadefInstance(RoadefXml xml)
{
    public const string Root = "IRP_Roadef_Challenge_Instance";

    private const string BaseId = "0";

    private int _stepMinutes;
    private int _steps;

    private int StepsPerPeriod => Math.Max(1, ShiftClock.MinutesPerDay / _stepMinutes);

    /// <summary>A period is a day, or the most whole steps within one.</summary>
    /// <exception cref="BadInputException">The instance has faults. It lists them all.</exception>
    public ShiftScenario Read(string name)
    {
        XElement root = xml.Root;
        _stepMinutes = Math.Max(1, xml.Whole(root, "unit", 1, ShiftClock.MinutesPerWeek));
        _steps = xml.Whole(root, "horizon", 1, ShiftLimits.HorizonMinutes / _stepMinutes);
        xml.ThrowIfFaulty();
        int[] lengths = [.. Enumerable.Repeat(_stepMinutes, _steps).Chunk(StepsPerPeriod).Select(steps => steps.Sum())];
        XElement[] customers = xml.Entries(root, "customers");
        var scenario = new ShiftScenario
        {
            Name = name,
            Periods = lengths.Length,
            PeriodMinutes = Series.Of(lengths.Select(minutes => (double)minutes)),
            StepMinutes = _stepMinutes,
            Base = new ShiftSite { Id = BaseId },
            Sources = [.. xml.Entries(root, "sources").Select(ReadSource)],
            Customers = [.. customers.Select(ReadCustomer)],
            Orders = [.. customers.Where(IsCallIn).SelectMany(ReadOrders)],
            Trailers = [.. xml.Entries(root, "trailers").Select(ReadTrailer)],
            Drivers = [.. xml.Entries(root, "drivers").Select(ReadDriver)],
        };
        xml.ThrowIfFaulty();
        int[] points = [.. scenario.Sites.Select(site => int.Parse(site.Id, CultureInfo.InvariantCulture))];
        scenario = scenario with
        {
            Distances = ReadMatrix("DistMatrices", points),
            TravelMinutes = ReadMatrix("timeMatrices", points),
        };
        xml.ThrowIfFaulty();

        // Writing the scenario and reading it back applies all of the JSON reader's checks on values and references.
        return (ShiftScenario)ScenarioFile.Parse(ScenarioFile.Write(scenario), xml.Source).Scenario;
    }

    private static List<string>? Permitted(XElement owner, string list) =>
        owner.Element(list) is XElement trailers
            ? [.. trailers.DescendantNodes().OfType<XText>().SelectMany(text => RoadefXml.Words(text.Value))]
            : null;

    private bool IsCallIn(XElement customer) => xml.Number(customer, "callIn", 0) != 0;

    private List<TimeWindow>? Windows(XElement owner) =>
        owner
            .Element("timewindows")
            ?.Elements()
            .Select(window => new TimeWindow(xml.Whole(window, "start"), xml.Whole(window, "end")))
            .ToList();

    private ShiftSource ReadSource(XElement source) =>
        new()
        {
            Id = xml.Index(source),
            ServiceMinutes = xml.Whole(source, "setupTime"),
            Trailers = Permitted(source, "allowedTrailers"),
        };

    private ShiftCustomer ReadCustomer(XElement element)
    {
        var customer = new ShiftCustomer
        {
            Id = xml.Index(element),
            ServiceMinutes = xml.Whole(element, "setupTime"),
            Trailers = Permitted(element, "allowedTrailers"),
            Openings = Windows(element),
            Layover = xml.Number(element, "LayoverCustomer", 0) != 0,
            CallIn = IsCallIn(element),
        };
        if (customer.CallIn)
        {
            return customer;
        }

        double[] use = [.. xml.Entries(element, "Forecast").Take(_steps).Select(xml.Number)];
        if (use.Length < _steps)
        {
            xml.Fault(element, $"Its Forecast has {use.Length} values.", $"Give one for each of the {_steps} steps.");
            return customer;
        }

        return customer with
        {
            Stock = xml.Number(element, "InitialTankQuantity"),
            MinStock = xml.Number(element, "SafetyLevel"),
            MaxStock = xml.Number(element, "Capacity"),
            MinDrop = xml.Number(element, "MinOperationQuantity", 0),
            Demand = Series.Of(use.Chunk(StepsPerPeriod).Select(steps => steps.Sum())),
            UsePattern = use.Distinct().Count() > 1 ? use : null,
        };
    }

    private IEnumerable<CallInOrder> ReadOrders(XElement customer) =>
        (customer.Element("orders")?.Elements() ?? []).Select(
            (order, place) =>
                new CallInOrder
                {
                    Id = FormattableString.Invariant($"{xml.Index(customer)}/{place}"),
                    Customer = xml.Index(customer),
                    Quantity = xml.Number(order, "Quantity"),
                    MinQuantity = xml.Number(order, "Quantity") * (xml.Number(order, "orderQuantityFlexibility") / 100),
                    Earliest = xml.Whole(order, "earliestTime"),
                    Latest = xml.Whole(order, "latestTime"),
                }
        );

    private Trailer ReadTrailer(XElement trailer) =>
        new()
        {
            Id = xml.Index(trailer),
            Capacity = xml.Number(trailer, "Capacity"),
            Load = xml.Number(trailer, "InitialQuantity"),
            CostPerDistance = xml.Number(trailer, "DistanceCost"),
        };

    private Driver ReadDriver(XElement driver)
    {
        bool rests = driver.Element("LayoverDuration") is not null;
        return new()
        {
            Id = xml.Index(driver),
            Duties = Windows(driver),
            Trailers = Permitted(driver, "trailer"),
            MaxDrivingMinutes = xml.Whole(driver, "maxDrivingDuration"),
            RestMinutes = xml.Whole(driver, "minInterSHIFTDURATION"),
            CostPerHour = 60 * xml.Number(driver, "TimeCost"),
            LayoverMinutes = rests ? xml.Whole(driver, "LayoverDuration") : null,
            LayoverCost = rests ? xml.Number(driver, "LayoverCost", 0) : 0,
        };
    }

    private double[][] ReadMatrix(string name, int[] points)
    {
        int needed = points.Max() + 1;
        XElement[] rows = xml.Entries(xml.Root, name);
        double[][] matrix = [.. rows.Select(row => row.Elements().Select(xml.Number).ToArray())];
        int shortRow = Array.FindIndex(matrix, row => row.Length < needed);
        if (matrix.Length < needed || shortRow >= 0)
        {
            xml.Fault(
                shortRow >= 0 ? rows[shortRow] : xml.Root.Element(name) ?? xml.Root,
                $"{name} lacks a row or a column.",
                $"Give one for each point from 0 to {needed - 1}."
            );
            return [];
        }

        return [.. points.Select(from => Array.ConvertAll(points, to => matrix[from][to]))];
    }
}
