using System.CommandLine;
using Scheduler.Benchmarks.Sections;

namespace Scheduler.Benchmarks;

/// <summary>The command line.</summary>
internal sealed class BenchOptions(string[] sections)
{
    private static readonly string[] DataSets =
    [
        "dimacs-irp",
        "sdvrp",
        "mirplib",
        "roadef2016",
        "eia",
        Families.UsImports,
        Families.NorthEurope,
        Families.ThreeRefineries,
    ];

    private readonly Argument<string[]> _places = new("WORK")
    {
        Description =
            "Where scenarios and plans are kept. Finished runs of peers in it are used again. Or three arguments, FOLDER WORK PYTHON, where FOLDER has data/NAME, cases/NAME and the checkers in tools/.",
        Arity = new ArgumentArity(1, 3),
    };
    private readonly Option<string[]> _data = List<string>(
        "--data",
        $"NAME=FOLDER for each set of data at hand, of: {string.Join(", ", DataSets)}."
    );
    private readonly Option<DirectoryInfo> _checkers = new Option<DirectoryInfo>("--checkers")
    {
        Description =
            "A folder with outside checkers, which then see every plan too: check.py, check_mirplib.py and check_roadef.py.",
    }.AcceptExistingOnly();
    private readonly Option<FileInfo> _highs = new Option<FileInfo>("--highs")
    {
        Description = "The program highs, which then runs as a peer.",
    }.AcceptExistingOnly();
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
    private readonly Option<bool> _stopAtTarget = new("--stop-at-gap", "--stop-at-target")
    {
        Description = "In the sections that run no peer and name a gap, stop once that gap is proven.",
    };

    private readonly PeerOptions[] _peers =
    [
        new(Peer.Highs, "HiGHS"),
        new(Peer.Scip, "SCIP"),
        new(Peer.CpSat, "CP-SAT"),
    ];

    public RootCommand NewCommand()
    {
        var root = new RootCommand(
            "Measures the solver beside its peers and the best known plans, and prints Markdown tables."
        )
        {
            _places,
            _data,
            _checkers,
            _highs,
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
        (string? common, string work, string python) = parsed.GetRequiredValue(_places) switch
        {
            [string only] => (null, only, "python3"),
            [string folder, string own, string program] => (Path.GetFullPath(folder), own, program),
            _ => throw new BenchmarkException("Give WORK, or FOLDER WORK PYTHON."),
        };
        string? highs = parsed.GetValue(_highs)?.FullName;
        return new Settings(
            Path.GetFullPath(work),
            FoldersOf(parsed.GetValue(_data) ?? [], common),
            parsed.GetValue(_checkers)?.FullName ?? (common is null ? null : Path.Combine(common, "tools")),
            highs,
            python,
            parsed.GetValue(_product)?.FullName,
            Given(_sections) ?? sections,
            Given(_seeds) ?? [101, 102, 103],
            Given(_paperSeeds) ?? [.. Enumerable.Range(1, 10)],
            [
                .. _peers
                    .Select(peer => new Peer(peer.Key, peer.Title, parsed.GetValue(peer.Factor), Given(peer.Seeds)))
                    .Where(peer => peer.Factor > 0 && (peer.Key != Peer.Highs || highs is not null)),
            ],
            parsed.GetValue(_timeScale),
            parsed.GetValue(_stopAtTarget),
            parsed.GetValue(_warmGap)
        );
    }

    private static Dictionary<string, string> FoldersOf(string[] pairs, string? common)
    {
        Dictionary<string, string> folders = (
            from set in common is null ? [] : DataSets
            from parent in (string[])["data", "cases"]
            let folder = Path.Combine(common!, parent, set)
            where Directory.Exists(folder)
            select (set, folder)
        ).ToDictionary();
        foreach (string[] pair in pairs.Select(pair => pair.Split('=', 2)))
        {
            folders[pair[0]] =
                pair is [string set, string folder] && DataSets.Contains(set) && Directory.Exists(folder)
                    ? Path.GetFullPath(folder)
                    : throw new BenchmarkException(
                        $"--data {string.Join('=', pair)}: Write NAME=FOLDER, with a folder that exists and one of: {string.Join(", ", DataSets)}."
                    );
        }

        return folders;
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
