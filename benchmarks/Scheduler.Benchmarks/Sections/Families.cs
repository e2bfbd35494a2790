namespace Scheduler.Benchmarks.Sections;

/// <summary>The generator's arguments for each family of scenarios.</summary>
internal static class Families
{
    public const string Paper = "paper";
    public const string PaperPartial = "paper loading=partial";
    public const string PaperEnding = "paper loading=partial ending=0";
    public const string Ocean = "ocean";
    public const string OceanPartial = "ocean loading=partial";
    public const string Hundred = "ocean customers=100 periods=52";
    public const string Thousand = "ocean customers=1000 periods=52";

    public const string Tight = "tight";
    public const string TightPartial = "tight loading=partial";
    public const string Refiner = "refiner";
    public const string RefinerPartial = "refiner loading=partial";
    public const string RefinerLarge = "refiner refineries=24 periods=52";
    public const string RefinerOfThree = "refiner refineries=3";

    // These are not generated.
    public const string NorthEurope = "north-europe";
    public const string UsImports = "us-imports";
    public const string ThreeRefineries = "three-refineries";

    /// <summary>One for each seed; or a case, if it is at hand.</summary>
    public static Case[] Cases(Bench bench, string family, IEnumerable<int> seeds) =>
        family is not (UsImports or ThreeRefineries or NorthEurope)
            ? [.. seeds.Select(seed => bench.Generate(family, seed))]
        : bench.Settings.Data.ContainsKey(family) ? [bench.RealCase(family)]
        : [];
}
