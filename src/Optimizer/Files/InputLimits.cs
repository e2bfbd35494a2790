namespace Optimizer.Files;

/// <summary>The largest inputs that are read. docs/formats.md lists them.</summary>
internal static class InputLimits
{
    public const int ScenarioBytes = 64 << 20;
    public const int PlanBytes = 512 << 20;
    public const int Periods = 1_000;
    public const int TankerTypes = 50;
    public const int Harbours = 10_000;
    public const int Tanks = 30_000;
    public const int Grades = 1_000;
    public const int Contracts = 1_000;
    public const int Windows = 2_000;

    public const int Routes = 200_000;
    public const int Pipelines = 1_000;
    public const int UnderWay = 500_000;
    public const int ListLength = 100_000;
    public const int LeadTime = 100_000;
    public const int IdLength = 200;
    public const int Fleet = 1_000_000;
    public const int WholeNumber = 1_000_000_000;

    /// <summary>
    /// (ways of sailing a route + harbours × types + tanks + contracts + pipelines × their grades) × periods, which the
    /// solvers' memory follows.
    /// </summary>
    public const long Cells = 20_000_000;

    /// <summary>
    /// The horizon's demand in loads of the smallest tanker, so that every count of tankers fits 32 bits.
    /// </summary>
    public const double Loads = 1e8;

    /// <summary>Above this, neighbouring doubles are further apart than the checker's tolerance.</summary>
    public const double Quantity = 1e12;

    public const double Money = 1e15;

    /// <summary>Reading stops here, so that a file of the wrong sort is refused quickly.</summary>
    public const int Faults = 1_000;
}
