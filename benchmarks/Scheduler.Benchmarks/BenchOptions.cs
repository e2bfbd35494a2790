using System.CommandLine;

namespace Scheduler.Benchmarks;

/// <summary>The command line.</summary>
internal sealed class BenchOptions(string[] sections)
{
    private readonly Argument<DirectoryInfo> _shared = new Argument<DirectoryInfo>("SHARED")
    {
        Description = "The folder with tools/generate.py, tools/check.py, tools/highs_peer.py and the cases.",
    }.AcceptExistingOnly();

    private readonly Argument<DirectoryInfo> _work = new("WORK")
    {
        Description = "Where scenarios and plans are kept. Finished runs of peers in it are used again.",
    };
    private readonly Argument<string> _python = new("PYTHON") { Description = "A Python that has highspy." };
    private readonly Option<FileInfo> _product = new("--scheduler")
    {
        Description = "A published scheduler [publishes src/Scheduler.Worker into WORK].",
    };
    private readonly Option<string[]> _sections = List<string>("--sections", "What to measure [all].")
        .AcceptOnlyFromAmong(sections);
    private readonly Option<int[]> _seeds = List<int>(
        "--seeds",
        "The scenarios' seeds [101 102 103]. A section that runs for minutes takes the first."
    );
    private readonly Option<int[]> _paperSeeds = List<int>(
        "--paper-seeds",
        "The seeds of the sections basic and surrogate [1 to 10]. Ocean takes the first five."
    );
    private readonly Option<double> _timeScale = Number(
        "--time-scale",
        "Multiplies the time limits, for a quick trial.",
        1,
        least: 0.001
    );
    private readonly Option<double> _warmGap = Number(
        "--warm-gap",
        "The gap in per cent that warm and cold starts must reach.",
        1.5,
        least: 0.01
    );
    private readonly Option<bool> _stopAtTarget = new("--stop-at-target")
    {
        Description = "In the sections that run no peer and have a target gap, stop once that gap is proven.",
    };

    private readonly PeerOptions[] _peers =
    [
        new(Peer.Highs, "HiGHS"),
        new(Peer.Scip, "SCIP"),
        new(Peer.CpSat, "CP-SAT"),
    ];

    public RootCommand NewCommand()
    {
        var root = new RootCommand("Measures the solver against its targets and its peers, and prints Markdown tables.")
        {
            _shared,
            _work,
            _python,
            _product,
            _sections,
            _seeds,
            _paperSeeds,
            _timeScale,
            _stopAtTarget,
            _warmGap,
        };
        foreach (PeerOptions peer in _peers)
        {
            root.Options.Add(peer.Factor);
            root.Options.Add(peer.Seeds);
        }

        return root;
    }

    public Settings Read(ParseResult parsed)
    {
        T[]? Given<T>(Option<T[]> option) =>
            parsed.GetValue(option) is { Length: > 0 } values ? [.. values.Distinct()] : null;
        return new Settings(
            parsed.GetRequiredValue(_shared).FullName,
            parsed.GetRequiredValue(_work).FullName,
            parsed.GetRequiredValue(_python),
            parsed.GetValue(_product)?.FullName,
            Given(_sections) ?? sections,
            Given(_seeds) ?? [101, 102, 103],
            Given(_paperSeeds) ?? [.. Enumerable.Range(1, 10)],
            [
                .. _peers
                    .Select(peer => new Peer(peer.Key, peer.Title, parsed.GetValue(peer.Factor), Given(peer.Seeds)))
                    .Where(peer => peer.Factor > 0),
            ],
            parsed.GetValue(_timeScale),
            parsed.GetValue(_stopAtTarget),
            parsed.GetValue(_warmGap)
        );
    }

    private static Option<T[]> List<T>(string name, string description) =>
        new(name) { Description = description, AllowMultipleArgumentsPerToken = true };

    private static Option<double> Number(string name, string description, double otherwise, double least)
    {
        var option = new Option<double>(name) { Description = description, DefaultValueFactory = _ => otherwise };
        option.Validators.Add(result =>
        {
            if (
                result.Tokens is [var token]
                && double.TryParse(token.Value, out double value)
                && !(value >= least && double.IsFinite(value))
            )
            {
                result.AddError($"{name} {token.Value}: Give {least} or more.");
            }
        });
        return option;
    }

    private sealed record PeerOptions(string Key, string Title)
    {
        public Option<double> Factor { get; } =
            Number(
                $"--{Key}-factor",
                $"{Title}'s time limit as a multiple of the product's; 0 leaves it out.",
                30,
                least: 0
            );

        public Option<int[]> Seeds { get; } =
            List<int>($"--{Key}-seeds", $"Those of the seeds that {Title} runs [all].");
    }
}
