using System.Globalization;
using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Road.Files;

/// <summary>
/// Reads an instance of the inventory-routing track of the 12th DIMACS challenge. Its ids are its node numbers.
/// </summary>
internal static class DimacsInstance
{
    private static readonly NumberRange Node = new(0, InputLimits.WholeNumber);

    private static readonly Column[] HeadColumns =
    [
        new("nodes", new(2, RoadLimits.Customers + 1), Whole: true),
        new("periods", new(1, InputLimits.Periods), Whole: true),
        new("capacity", NumberRange.Capacity),
        new("vehicles", Node, Whole: true),
    ];

    private static readonly Column[] DepotColumns =
    [
        new("node", Node, Whole: true),
        new("x", RoadLimits.Coordinate),
        new("y", RoadLimits.Coordinate),
        new("stock", NumberRange.Quantity),
        new("production", NumberRange.Quantity),
        new("holding cost", NumberRange.Money),
    ];

    private static readonly Column[] CustomerColumns =
    [
        .. DepotColumns[..4],
        new("maximum", NumberRange.Ceiling),
        new("minimum", NumberRange.Floor),
        new("consumption", NumberRange.Quantity),
        DepotColumns[^1],
    ];

    /// <exception cref="BadInputException">The text has faults. It lists them all.</exception>
    public static RoadScenario Parse(string text, string path)
    {
        var faults = new FaultList(path);
        Line[] lines =
        [
            .. text.TrimStart('\uFEFF')
                .TrimEnd('\u001A')
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select(
                    (line, index) =>
                        new Line(index + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                )
                .Where(line => line.Words.Length > 0),
        ];
        if (lines.Length == 0)
        {
            faults.Add("", null, "The file is empty.", "It must hold a DIMACS inventory-routing instance.");
        }

        // A file of some other sort fails on its first line, and is not read further.
        double[]? head = lines.Length == 0 ? null : Read(lines[0], HeadColumns, faults);
        faults.ThrowIfAny();
        if (lines.Length - 1 != head![0])
        {
            faults.Add(
                $"line {lines[0].Number}, nodes",
                lines[0].Words[0],
                $"{lines.Length - 1} lines of nodes follow.",
                "Count the depot and the customers, and check that the file is whole."
            );
        }

        double[]? depot = lines.Length > 1 ? Read(lines[1], DepotColumns, faults) : null;
        List<Customer> customers = ReadCustomers(lines.Skip(2), depot?[0], faults);
        faults.ThrowIfAny();
        string name = Path.GetFileNameWithoutExtension(path).Replace('.', '-');
        var scenario = new RoadScenario
        {
            Name = string.IsNullOrWhiteSpace(name) ? "dimacs" : name,
            Periods = (int)head[1],
            SplitDeliveries = false,
            RoundDistances = true,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(head[3]),
                Capacity = head[2],
                CostPerDistance = 1,
            },
            Depot = new Depot
            {
                Id = Invariant($"{depot![0]}"),
                Location = new PlanePoint(depot[1], depot[2]),
                Stock = depot[3],
                Production = Series.Constant(depot[4]),
                HoldingCost = Series.Constant(depot[5]),
            },
            Customers = customers,
        };
        RoadLimits.Check(scenario, faults);
        faults.ThrowIfAny();
        return scenario;
    }

    private static List<Customer> ReadCustomers(IEnumerable<Line> lines, double? depotNode, FaultList faults)
    {
        List<Customer> customers = [];
        HashSet<double?> nodes = [depotNode];
        foreach (Line line in lines)
        {
            if (
                Read(line, CustomerColumns, faults)
                is not [
                    double node,
                    double x,
                    double y,
                    double stock,
                    double top,
                    double floor,
                    double demand,
                    double holding,
                ]
            )
            {
                continue;
            }

            if (!nodes.Add(node))
            {
                faults.Add(
                    $"line {line.Number}, node",
                    line.Words[0],
                    "An earlier line has the same node.",
                    "Give each its own number."
                );
            }

            if (floor > top)
            {
                faults.Add(
                    $"line {line.Number}, minimum",
                    line.Words[5],
                    $"This is above the maximum, {line.Words[4]}.",
                    "The maximum comes first."
                );
            }

            customers.Add(
                new Customer
                {
                    Id = Invariant($"{node}"),
                    Location = new PlanePoint(x, y),
                    Stock = stock,
                    MaxStock = top,
                    MinStock = floor,
                    Demand = Series.Constant(demand),
                    HoldingCost = Series.Constant(holding),
                }
            );
        }

        return customers;
    }

    /// <summary>A line's numbers, or null where it has a fault.</summary>
    private static double[]? Read(Line line, Column[] columns, FaultList faults)
    {
        if (line.Words.Length != columns.Length)
        {
            faults.Add(
                $"line {line.Number}",
                null,
                $"The line has {line.Words.Length} value(s).",
                $"Give {columns.Length}, separated by spaces: {string.Join(", ", columns.Select(column => column.Name))}."
            );
            return null;
        }

        int before = faults.Faults.Count;
        double[] numbers = new double[columns.Length];
        foreach ((int index, Column column) in columns.Index())
        {
            if (ParseNumber(line.Words[index], column, out double number) is (string problem, string fix))
            {
                faults.Add(
                    $"line {line.Number}, {column.Name}",
                    line.Words[index][..Math.Min(60, line.Words[index].Length)],
                    problem,
                    fix
                );
            }

            numbers[index] = number;
        }

        return faults.Faults.Count == before ? numbers : null;
    }

    /// <summary>Reads one value, and returns its fault if it has one.</summary>
    private static (string Problem, string Fix)? ParseNumber(string word, Column column, out double number)
    {
        if (
            !double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            || !double.IsFinite(number)
        )
        {
            return (
                "This is not a number.",
                "Write one such as 1250.5, with a decimal point and no thousands separator."
            );
        }

        if (number < column.Range.Least || number > column.Range.Most)
        {
            return ("This is out of range.", column.Range.Fix(number));
        }

        return column.Whole && !double.IsInteger(number) ? ("This must be a whole number.", "Round it.") : null;
    }

    private sealed record Column(string Name, NumberRange Range, bool Whole = false);

    private sealed record Line(int Number, string[] Words);
}
