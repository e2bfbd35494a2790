using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>A family of scenarios with its options, such as <c>ocean customers=40</c>, and the random numbers of one seed.</summary>
internal sealed class Recipe
{
    private readonly Random _random;
    private readonly Dictionary<string, string> _unread;

    public Recipe(string text, int seed)
    {
        string[] words = text.Split(' ');
        (Family, Name, _random) = (words[0], string.Join('-', [words[0], $"{seed}", .. words[1..]]), new Random(seed));
        _unread = words[1..]
            .Select(word => word.Split('=', 2))
            .ToDictionary(
                pair => pair[0],
                pair =>
                    pair is [_, string value] ? value : throw new BenchmarkException($"{pair[0]}: Write NAME=VALUE.")
            );
    }

    public string Family { get; }

    public string Name { get; }

    /// <summary>The scenario. That of a family with a plan of its own comes with it.</summary>
    /// <exception cref="BenchmarkException">The family or an option is unknown.</exception>
    public (Scenario Scenario, Plan? Known) Generate()
    {
        (Scenario, Plan?) made = Family switch
        {
            "paper" => (PaperNetwork.Of(this), null),
            "ocean" => (OceanNetwork.Of(this), null),
            "tight" => (ScarceNetwork.Of(this), null),
            "refiner" => (RefinerNetwork.Of(this), null),
            "road" => (RoadNetwork.Of(this), null),
            "voyage" => VoyageBook.Of(this),
            _ => throw new BenchmarkException(
                $"There is no family {Family}. {Spelling.Advice(Family, ["paper", "ocean", "tight", "refiner", "road", "voyage"])}"
            ),
        };
        return _unread.Count == 0
            ? made
            : throw new BenchmarkException($"The family {Family} has no option {_unread.Keys.First()}.");
    }

    public string? Word(string option) => _unread.Remove(option, out string? value) ? value : null;

    public int? Count(string option) =>
        Word(option) is not string text ? null
        : int.TryParse(text, out int count) && count >= 0 ? count
        : throw new BenchmarkException($"{option}={text}: Give a whole number of 0 or more.");

    /// <summary>The horizon, and how many periods of demand stand behind it.</summary>
    public (int Periods, int Length) Horizon(int usual)
    {
        int periods = Count("periods") ?? usual;
        return (periods, Math.Max(periods, Count("length") ?? 0));
    }

    public Loading ReadLoading() =>
        Word("loading") switch
        {
            null or "full" => Loading.Full,
            "partial" => Loading.Partial,
            string other => throw new BenchmarkException($"loading={other}: Give full or partial."),
        };

    /// <summary>Uniform, to two decimals.</summary>
    public double Uniform(double low, double high) => Math.Round(low + ((high - low) * _random.NextDouble()), 2);

    /// <summary>Both ends are included.</summary>
    public int Whole(int low, int high) => _random.Next(low, high + 1);

    public bool Chance(double share) => _random.NextDouble() < share;

    public T Any<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];

    public double Normal() => _random.NextNormal();
}
