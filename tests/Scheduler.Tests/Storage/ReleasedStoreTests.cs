using System.Text.Json.Nodes;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Pages;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>What any release stored opens whole, shows its history, and goes on as that release would have.</summary>
[Collection(Servers.Name)]
public sealed class ReleasedStoreTests(Servers.Fixture servers)
{
    private const int Held = StoreHistory.HeldPeriod;

    private static readonly (int Period, int Revision)[] Committed = [(1, 0), (2, 0), (2, 1), (3, 0)];

    public static TheoryData<string, string, bool> Stores =>
        [
            .. from store in ReleasedStore.All
            from postgres in (bool[])[false, true]
            select (store.Release, store.Kind, postgres),
        ];

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task History_IsShown_WithTheHeldPlanAndItsCause(string release, string kind, bool postgres)
    {
        var released = new ReleasedStore(release, kind);
        await using Rig rig = await OpenAsync(released, postgres);
        EventLog sent = EventLog.Of(released.Events);

        NetworkReport report = Assert.Single(await rig.Board.ReportAsync(rig.Network, default));
        Assert.Null(report.Refusal);
        Assert.Equal(["jump"], report.Held!.NewInputs);
        Assert.Equal(
            IdsOf(sent.All.Where(item => item.Period == Held)),
            IdsOf(report.Held.Events.Select(item => item.Content))
        );
        Assert.Contains($"This plan is held as {report.Held.Id}", await rig.HeldPageAsync(), StringComparison.Ordinal);
        Assert.Contains("Must go now", await rig.TodayPageAsync(), StringComparison.Ordinal);
        Assert.Equal([.. Committed, (Held, 0)], sent.Plans.Select(plan => (plan.Period, plan.Revision)));
        foreach (PlanCommittedEvent plan in sent.Plans.SkipLast(1))
        {
            CycleReport cycle = (await rig.Archive.CycleAsync(rig.Network, plan.Period, plan.Revision, default))!;
            Assert.Equal(plan.Id, cycle.Summary!.Id);
            Assert.Equal(plan.Cost, cycle.View.Plan.Cost!.Value, 0.01);
            Assert.Contains($"{plan.Cost:N0}", RigPages.PlanPageOf(cycle), StringComparison.Ordinal);
        }
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Planning_GoesOn_FromTheHorizonThatTheReleaseWouldHavePosed(
        string release,
        string kind,
        bool postgres
    )
    {
        var released = new ReleasedStore(release, kind);
        await using Rig rig = await OpenAsync(released, postgres);
        int unsent = EventLog.Of(released.Events).All.Count(item => item.Period == Held - 1);
        Assert.Equal(unsent, (await rig.StatusAsync()).Head.Backlog);

        await rig.Operator.RepublishAsync(rig.Network, from: 1, default);
        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await rig.PublishAsync();
        Assert.Equal(released.Events, rig.Events.Bodies);

        await rig.RestartAsync(WithoutHolds);
        await rig.WakeAtAsync(Held + 1);
        Assert.Equal(ScenarioFile.Write(released.NextHorizon), WithoutNames(rig.Requests[^1].Scenario));
        Assert.NotEmpty(released.NextHorizon.Pins);
        Assert.Equal((Held + 1, true, false), (rig.LastPlan.Period, rig.LastPlan.WarmStarted, rig.LastPlan.Degraded));
        Assert.Contains("pending", rig.LastPlan.InputIds);

        await rig.RestartAsync();
        await rig.WakeAtAsync(Held + 2);
        Assert.Equal((Held + 2, false), (rig.LastPlan.Period, rig.LastPlan.Degraded));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task HeldPlan_CanBeRejected_AndItsPeriodPlannedWithoutItsCause(
        string release,
        string kind,
        bool postgres
    )
    {
        await using Rig rig = await OpenAsync(new ReleasedStore(release, kind), postgres);

        await rig.Operator.RepublishAsync(rig.Network, from: 1, default);
        await rig.Operator.RejectAsync(rig.Network, null, ["jump"], default);
        await rig.RestartAsync(WithoutHolds);
        await rig.WakeAsync();

        Assert.Equal((Held, false), (rig.LastPlan.Period, rig.LastPlan.Degraded));
        Assert.DoesNotContain("jump", rig.LastPlan.InputIds);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task State_ReadAndWrittenAgain_LosesNothing(string release, string kind, bool postgres)
    {
        var released = new ReleasedStore(release, kind);
        await using Rig rig = await OpenAsync(released, postgres);
        string stored = (await rig.Store.Networks.LoadAsync(rig.Network.Key, default)).State!;

        string again = PlanningKinds.Of(released.Network).Load(released.Network, stored).Save();

        Assert.Empty(ValuesIn(JsonNode.Parse(stored)).Except(ValuesIn(JsonNode.Parse(again))));
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Replay_NamesTheRelease_AndFindsEachPlanAsDeclared(string release, string kind, bool postgres)
    {
        await using Rig rig = await OpenAsync(new ReleasedStore(release, kind), postgres);

        foreach ((int period, int revision) in Committed)
        {
            Replay replay = await rig.Archive.ReplayAsync(rig.Network, period, revision, default);
            Assert.StartsWith(release, replay.SolvedBy, StringComparison.Ordinal);
            Assert.Equal((true, true), (replay.ByAnotherVersion, replay.Passed));
            Assert.Equal(replay.Stored.Cost!.Value, replay.StoredCheck.Cost, 0.01);
        }
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task MessagesThatTheReleaseUsed_CanBeRetracted(string release, string kind, bool postgres)
    {
        await using Rig rig = await OpenAsync(new ReleasedStore(release, kind), postgres);
        Assert.All(await rig.Store.UsedInputs.AllAsync(rig.Network.Key, default), input =>
            Assert.Null(input.RetractedAt)
        );
        Assert.NotEmpty((await rig.NextHorizonAsync<Scenario>()).Pins);

        await rig.Corrections.RetractAsync(rig.Network, new MessageChoice(["pin"]), default);
        Assert.Empty((await rig.NextHorizonAsync<Scenario>()).Pins);
        string delayed = (await rig.Store.Networks.LoadAsync(rig.Network.Key, default)).State!;
        await rig.Corrections.RetractAsync(rig.Network, new MessageChoice(["late"]), default);
        Assert.NotEqual(delayed, (await rig.Store.Networks.LoadAsync(rig.Network.Key, default)).State);
    }

    // The message "pending" may pass a limit too.
    [Fact]
    public async Task TankerNetwork_OfTheFirstRelease_GainsGradesAndContracts()
    {
        await using Rig rig = await OpenAsync(new ReleasedStore("0.1.0", TankerScenario.KindName), postgres: false);
        await rig.Operator.ApproveAsync(rig.Network, null, default);
        await rig.Operator.RepublishAsync(rig.Network, from: 1, default);
        var network = (TankerScenario)rig.Network.Definition.Scenario;
        rig.Edit(
            network with
            {
                Grades = [new Grade("blend")],
                AtSea = [.. network.AtSea.Select(leg => leg with { Grade = leg.Quantity > 0 ? "blend" : null })],
                InPipeline = [.. network.InPipeline.Select(batch => batch with { Grade = "blend" })],
                Harbours =
                [
                    .. network.Harbours.Select(harbour =>
                        harbour.Role == HarbourRole.Supply ? harbour : harbour with { Grade = "blend" }
                    ),
                ],
                Contracts =
                [
                    new Contract
                    {
                        Id = "term",
                        Harbour = network.Harbours[0].Id,
                        Grade = "blend",
                        Price = Series.Constant(1),
                    },
                ],
            }
        );
        await rig.RestartAsync(WithoutHolds);
        await rig.RollAsync(Held + 1, Held + 4);

        Assert.DoesNotContain(rig.Events.Plans, plan => plan.Degraded);
        Assert.Contains(rig.Events.All, item =>
            item is DispatchEvent { Source: "term", Grade: "blend", Ships: not null }
        );
    }

    // A release that had no names for its tankers posed the same horizon without them.
    private static string WithoutNames(string horizon) =>
        ScenarioFile.Parse(horizon, "horizon").Scenario is TankerScenario network
            ? ScenarioFile.Write(
                network with
                {
                    TankerTypes = [.. network.TankerTypes.Select(type => type with { Ships = [] })],
                    Harbours = [.. network.Harbours.Select(harbour => harbour with { Ships = [] })],
                    AtSea = [.. network.AtSea.Select(leg => leg with { Ships = null })],
                }
            )
            : horizon;

    private static NetworkSettings WithoutHolds(NetworkSettings settings) =>
        settings with
        {
            HoldWhen = HoldLimits.None,
        };

    private static string[] IdsOf(IEnumerable<SchedulerEvent> events) => [.. events.Select(item => item.Id)];

    /// <summary>Each value with its path.</summary>
    private static IEnumerable<string> ValuesIn(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => ValuesIn(field.Value)),
            JsonArray items => items.SelectMany(ValuesIn),
            null => [],
            _ => [$"{node.GetPath()} = {node}"],
        };

    private async Task<Rig> OpenAsync(ReleasedStore released, bool postgres) =>
        await released.OpenAsync(postgres ? await servers.Postgres.NewDatabaseAsync() : null);
}
