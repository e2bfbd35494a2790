using System.Text.RegularExpressions;
using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using Scheduler.Web.Kinds;

namespace Scheduler.Tests.Architecture;

/// <summary>A kind is three folders and three lines. No other code knows which kinds there are.</summary>
public sealed class KindBoundaryTests
{
    private static readonly string[] Registries =
    [
        "Optimizer/Kinds/ProblemKinds.cs",
        "Scheduler.Replanning/Kinds/PlanningKinds.cs",
        "Scheduler.Web/Kinds/Presentations.cs",
    ];

    // Release 0.1.0 gave every solve the voyage solver's RouteOptions, as a public property, flags and settings. These
    // files carry that one type, and the list must not grow.
    private static readonly string[] CarriersOfRouteOptions =
    [
        "Optimizer/SolveOptions.cs",
        "Scheduler.Replanning/Documents/CycleOptions.cs",
        "Scheduler.Replanning/Networks/NetworkSettings.cs",
        "Scheduler.Worker/Commands/SolveArguments.cs",
        "Scheduler.Worker/Settings/NetworkOptions.cs",
    ];

    // The seam lists namespaces, and the demo plays the sender of one example's messages.
    private static readonly string[] NotShared = ["Optimizer/Seam.cs", "Scheduler.Worker/Demo/DemoFeed.cs"];

    public static TheoryData<string> Kinds => [.. ProblemKinds.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void CodeOutsideAKindsFolders_NeverNamesIt(string kind)
    {
        Regex mention = MentionOf(kind);
        IEnumerable<SourceFile> others = SourceFile.All.Where(file =>
            file.Folder != FolderOf(kind)
            && file.Project != "Scheduler.Contracts"
            && !Registries.Concat(CarriersOfRouteOptions).Concat(NotShared).Contains(file.Path)
        );

        Assert.Empty(others.SelectMany(file => mention.Matches(file.Code).Select(found => $"{file.Path}: {found}")));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachRegistry_NamesAKindOnOneLine(string kind)
    {
        Regex mention = MentionOf(kind);

        Assert.All(Registries, path => Assert.Single(CodeOf(path).Split('\n'), mention.IsMatch));
    }

    [Fact]
    public void EachKind_HasItsThreePartsInFoldersOfOneName()
    {
        string[] folders = [.. ProblemKinds.All.Select(FolderOf)];

        Assert.Equal(folders, PlanningKinds.All.Select(FolderOf));
        Assert.Equal(folders, Presentations.All.Select(FolderOf));
    }

    [Fact]
    public void CarriersOfRouteOptions_NameNoOtherTypeOfAKind()
    {
        HashSet<string> types = [.. ProblemKinds.All.SelectMany(kind => TypesOf(FolderOf(kind)))];

        Assert.All(CarriersOfRouteOptions, path =>
            Assert.Equal(
                ["RouteOptions"],
                Regex
                    .Matches(CodeOf(path), @"(?<=[(<]|\b(?:new|is|as|public) )\w+")
                    .Select(word => word.Value)
                    .Where(types.Contains)
                    .Union(["RouteOptions"])
            )
        );
    }

    [Theory]
    [InlineData("tanker-network", "using Optimizer.Tankers;")]
    [InlineData("road-delivery", "if (plan is Road.RoadPlan)")]
    [InlineData("voyage-schedule", "if (scenario.Kind == \"voyage-schedule\")")]
    [InlineData("voyage-schedule", "var cargo = (CargoPin)pin;")]
    [InlineData("tanker-network", "case RouteChange closure:")]
    [InlineData("road-delivery", "events.OfType<TourEvent>()")]
    public void EachWayOfAskingForAKind_IsNoticed(string kind, string code) => Assert.Matches(MentionOf(kind), code);

    [Fact]
    public void Commands_ReachTheStoreAndTheCycleOnlyThroughOperations()
    {
        SourceFile[] commands =
        [
            .. SourceFile.All.Where(file => file is { Project: "Scheduler.Worker", Folder: "Commands" }),
        ];

        Assert.NotEmpty(commands);
        Assert.Empty(
            commands
                .Where(file => Regex.IsMatch(file.Code, @"Replanning\.(Storage|Cycles|Documents)|\.Store\b"))
                .Select(file => file.Path)
        );
    }

    private static string CodeOf(string path) => SourceFile.All.Single(file => file.Path == path).Code;

    private static string FolderOf(string kind) => FolderOf(ProblemKinds.All.Single(known => known.Name == kind));

    private static string FolderOf(object part) => part.GetType().Namespace!.Split('.')[^1];

    private static IEnumerable<string> TypesOf(string folder) =>
        SourceFile.All.Where(file => file.Folder == folder).SelectMany(file => file.DeclaredTypes);

    /// <summary>Matches a kind's name, its namespaces, and those of its types that can be named without them.</summary>
    private static Regex MentionOf(string kind)
    {
        string folder = FolderOf(kind);
        ILookup<bool, SourceFile> byOwnership = SourceFile.All.ToLookup(file => file.Folder == folder);
        IEnumerable<string> inSharedNamespaces = byOwnership[true]
            .Where(file => !Regex.IsMatch(file.Code, $@"^namespace [\w.]+\.{folder}\b", RegexOptions.Multiline))
            .SelectMany(file => file.DeclaredTypes)
            .Except(byOwnership[false].SelectMany(file => file.DeclaredTypes));
        string[] eventsOfAll =
        [
            nameof(SchedulerEvent),
            nameof(PlanCommittedEvent),
            nameof(PeriodMissedEvent),
            nameof(DecisionWithdrawnEvent),
        ];
        IEnumerable<string> decisions = Formats
            .Schemas.Events.Select(item => item.Type.Name)
            .Except(eventsOfAll)
            .Where(name => byOwnership[true].Any(file => file.Code.Contains(name, StringComparison.Ordinal)));
        string types = string.Join('|', inSharedNamespaces.Concat(decisions));
        return new Regex(
            $@"""{kind}""|\b(?:Optimizer|Replanning|Web)\.{folder}\b|(?<![\w.]){folder}\.[A-Z]|\b(?:{types})\b"
        );
    }
}
