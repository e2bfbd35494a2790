using System.Globalization;

namespace Optimizer.Tankers.Checking;

/// <summary>What money is spent on.</summary>
internal enum CostCause
{
    Sailing,
    Operating,
    Canal,
    Rental,
    Hire,
    Pierage,
    Pipeline,
    Holding,
    Backlog,
    Purchase,
    Quality,
    Charter,
    Demurrage,
    Spot,
    Shortfall,
}

/// <summary>The costs and the broken rules that a check has come across.</summary>
internal sealed class Findings(int periods)
{
    /// <summary>In the order of <see cref="CostCause"/>.</summary>
    public static IReadOnlyList<string> CauseNames { get; } =
    [
        "sailing",
        "operating",
        "canal",
        "rental",
        "hire",
        "pierage",
        "pipeline",
        "holding",
        "backlog",
        "purchase",
        "quality",
        "charter",
        "demurrage",
        "spot",
        "shortfall",
    ];

    public double[] CostByCause { get; } = new double[CauseNames.Count];

    public double[] CostByPeriod { get; } = new double[periods];

    /// <summary>Broken rules that may never give way.</summary>
    public List<Violation> HardViolations { get; } = [];

    /// <summary>Broken rules that a plan may declare.</summary>
    public List<Violation> SoftViolations { get; } = [];

    /// <summary>The causes after backlog are listed only where they cost something.</summary>
    public Dictionary<string, double> Breakdown =>
        CauseNames
            .Zip(CostByCause)
            .Where((cause, index) => index <= (int)CostCause.Backlog || cause.Second != 0)
            .ToDictionary();

    public void AddCost(CostCause cause, int period, double amount)
    {
        CostByCause[(int)cause] += amount;
        CostByPeriod[period - 1] += amount;
    }

    public void AddViolation(
        string rule,
        string place,
        int period,
        double amount,
        FormattableString cause,
        bool mayGiveWay = false
    ) =>
        (mayGiveWay ? SoftViolations : HardViolations).Add(
            new Violation(rule, place, period, amount, cause.ToString(CultureInfo.InvariantCulture))
        );
}
