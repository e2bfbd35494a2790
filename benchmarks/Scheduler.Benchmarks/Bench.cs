using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Benchmarks.Generators;

namespace Scheduler.Benchmarks;

/// <summary>A scenario and its file.</summary>
/// <param name="Name">What its files in the work folder begin with.</param>
/// <param name="Path">Its file.</param>
/// <param name="Seed">The generator's seed; null for a scenario that has none.</param>
internal sealed record Case(string Name, string Path, int? Seed)
{
    public Scenario OfAnyKind => field ??= ScenarioFile.Read(Path).Scenario;

    public TankerScenario Scenario => (TankerScenario)OfAnyKind;
}

/// <summary>One run of the product.</summary>
/// <param name="Plan">Its plan; null where it wrote none, or one that failed a check.</param>
/// <param name="Seconds">The whole process's time.</param>
/// <param name="Megabytes">Its peak resident memory.</param>
internal sealed record ProductRun(Plan? Plan, double Seconds, double Megabytes);

/// <summary>What every section works with: scenarios, the published product, the peers and the checkers.</summary>
internal sealed class Bench
{
    private readonly Lazy<string> _product;

    public Bench(Settings settings)
    {
        Settings = settings;
        Directory.CreateDirectory(settings.Work);
        _product = new Lazy<string>(() => settings.Product ?? Publish());
        Audit = new Audit(this);
        Peers = new PeerRuns(this);
    }

    public Settings Settings { get; }

    public Audit Audit { get; }

    public PeerRuns Peers { get; }

    public Case UsImports => RealCase("us-imports");

    public Case RealCase(string name) => new(name, Path.Combine(FolderOf(name), "network.json"), null);

    /// <exception cref="MissingDataException">The command line has not named it.</exception>
    public string FolderOf(string set) => Settings.Data.GetValueOrDefault(set) ?? throw new MissingDataException(set);

    public string InWork(string name) => Path.Combine(Settings.Work, name);

    public double Scaled(double seconds) => Math.Round(seconds * Settings.TimeScale, 3);

    /// <summary>Null where there is no such outside checker.</summary>
    public ChildProcess? RunChecker(string name, params IEnumerable<string> arguments) =>
        Settings.Checkers is string folder && File.Exists(Path.Combine(folder, name))
            ? ChildProcess.Run(Settings.Python, [Path.Combine(folder, name), .. arguments])
            : null;

    public ChildProcess RunProduct(params IEnumerable<string> arguments) => ChildProcess.Run(_product.Value, arguments);

    /// <param name="family">The generator's family and options, such as <c>ocean loading=partial</c>.</param>
    /// <param name="seed">Its seed.</param>
    public Case Generate(string family, int seed)
    {
        var recipe = new Recipe(family, seed);
        (string name, string path) = (recipe.Name, InWork($"{recipe.Name}.json"));
        string json = ScenarioFile.Write(recipe.Generate().Scenario);
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && File.ReadAllText(path).Trim() != json.Trim())
        {
            throw new BenchmarkException(
                $"{path} is not what the generator now writes, so the peers' runs beside it are stale. Use another work folder."
            );
        }

        File.WriteAllText(path, json);
        return new Case(name, path, seed);
    }

    public Case Save(string name, Scenario scenario)
    {
        File.WriteAllText(InWork($"{name}.json"), ScenarioFile.Write(scenario));
        return new Case(name, InWork($"{name}.json"), null);
    }

    /// <summary>Solves for so many seconds, or on request only until a gap is proven.</summary>
    public ProductRun SolveTowards(Case problem, double seconds, double gap) =>
        Solve(
            problem,
            ["--time-limit", $"{seconds}", .. Settings.StopAtGap ? ["--gap", $"{gap}"] : Array.Empty<string>()]
        );

    /// <summary>Runs <c>scheduler solve</c> as a process, and checks its plan.</summary>
    public ProductRun Solve(Case problem, params string[] options)
    {
        string planPath = InWork($"{problem.Name}.product.plan.json"),
            what = $"solve {problem.Name} {string.Join(' ', options)}";
        File.Delete(planPath);
        var process = ChildProcess.Run(_product.Value, ["solve", problem.Path, "--out", planPath, .. options]);
        Plan? plan = null;
        if (File.Exists(planPath))
        {
            plan = Audit.OfProduct(problem, planPath, what);
        }
        else
        {
            Audit.Fail($"{what} wrote no plan and ended with exit code {process.ExitCode}: {process.Errors.Trim()}");
        }

        Console.Error.WriteLine(
            $"{what}: {plan?.Status} in {process.Seconds:0.00} s, cost {Show.Money(plan?.Cost)}, gap {Show.Percent(plan?.Gap)}"
        );
        return new ProductRun(plan, process.Seconds, process.PeakBytes / 1e6);
    }

    private string Publish()
    {
        const string Project = "src/Scheduler.Worker";
        if (!Directory.Exists(Project))
        {
            throw new BenchmarkException(
                $"There is no {Project} here. Run from the repository's root, or give --scheduler."
            );
        }

        ChildProcess
            .Run("dotnet", "publish", Project, "-c", "Release", "-o", InWork("product"), "--disable-build-servers")
            .OutputOrThrow("dotnet publish");
        return Path.Combine(InWork("product"), "scheduler");
    }
}
