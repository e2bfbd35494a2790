namespace Optimizer.Road.Paper;

/// <summary>
/// The arcs that lead to a customer in the approximate model. Values for them are at [period × Count + arc].
/// </summary>
/// <remarks>
/// The depot's arc to each customer comes in several copies, one for each vehicle, so that every arc is used at most
/// once.
/// </remarks>
internal sealed class RoadArcs
{
    private const int LeastCopies = 5;

    /// <param name="model">The model.</param>
    /// <param name="copied">Whether the depot's arcs have copies.</param>
    public RoadArcs(RoadModel model, bool copied)
    {
        int depot = model.Customers;
        All =
        [
            .. Enumerable
                .Range(0, depot)
                .SelectMany(to =>
                    Enumerable.Range(0, copied ? CopiesTo(model, to) : 1).Select(copy => new RoadArc(depot, to, copy))
                ),
            .. Enumerable
                .Range(0, depot)
                .SelectMany(from =>
                    Enumerable.Range(0, depot).Where(to => to != from).Select(to => new RoadArc(from, to, 0))
                ),
        ];
        Lengths = [.. All.Select(arc => model.Geography.From[arc.From][arc.To])];
        Cells = All.Length * model.Periods;
    }

    /// <summary>Those from the depot come first.</summary>
    public RoadArc[] All { get; }

    public double[] Lengths { get; }

    public int Count => All.Length;

    public int Cells { get; }

    /// <summary>How many arcs the model would have over all periods.</summary>
    public static double SizeOf(RoadModel model) =>
        model.Periods
        * Enumerable.Range(0, model.Customers).Sum(customer => model.Customers - 1.0 + CopiesTo(model, customer));

    private static int CopiesTo(RoadModel model, int customer)
    {
        int first = customer * model.Periods;
        double largest = Enumerable
            .Range(first, model.Periods)
            .Max(cell => model.MaxDelivered[cell] - (cell == first ? 0 : model.MinDelivered[cell - 1]));
        return model.Split
            ? (int)Math.Min(model.Fleet.Max(), Math.Max(LeastCopies, Math.Ceiling(largest / model.Capacity)))
            : 1;
    }
}

internal readonly record struct RoadArc(int From, int To, int Copy);
