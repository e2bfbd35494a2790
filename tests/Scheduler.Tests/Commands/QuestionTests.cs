using System.Net;
using System.Text.Json;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Commands;

/// <summary><c>diff</c>, <c>explain</c> and <c>what-if</c>.</summary>
public sealed class QuestionTests
{
    [Fact]
    public async Task Diff_AndExplain_AnswerFromFiles()
    {
        using var run = new CommandRun();
        run.Write("busy.json", CommandRun.Network.Replace("[5, 5, 5]", "[5, 15, 5]", StringComparison.Ordinal));
        run.Write("tours.json", """{"kind": "road-delivery", "tours": []}""");
        await run.RunAsync("solve network.json --out one.json --work-limit 200");
        await run.RunAsync("solve busy.json --out two.json --work-limit 200");

        Assert.Contains(
            "The decisions are the same.",
            (await run.RunAsync("diff one.json one.json")).Output,
            StringComparison.Ordinal
        );
        Assert.Matches(
            @"1  sailing out, small +1 with 10 +2 with 20",
            (await run.RunAsync("diff one.json two.json")).Output
        );
        Assert.Equal(
            16,
            JsonElement
                .Parse((await run.RunAsync("diff one.json two.json --json")).Output)
                .GetProperty("costChange")
                .GetDouble()
        );
        Assert.Equal(2, (await run.RunAsync("diff one.json tours.json")).ExitCode);

        // The second tanker is rented for 7, which owning it would save.
        JsonElement answers = JsonElement.Parse(
            (await run.RunAsync("explain busy.json two.json --json --verify --work-limit 200")).Output
        );
        Assert.Equal(7, answers.GetProperty("worth")[0].GetProperty("resolved").GetDouble());
        Assert.Equal(1, answers.GetProperty("tanks")[0].GetProperty("firstLow").GetInt32());
        Assert.Equal(2, (await run.RunAsync("explain busy.json")).ExitCode);
    }

    [Fact]
    public async Task WhatIf_BesideTheDaemon_ShowsTheDifference_AndChangesNothing()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Coastal, periods: 2);
        await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(2);
        string[] published = [.. deployment.Decisions.Bodies];
        async Task<JsonElement> WhatIfAsync(params string[] edits) =>
            JsonElement.Parse((await deployment.RunAsync(["what-if", "coastal", "--json", .. edits])).Output);
        static JsonElement[] Changes(JsonElement answer, string place) =>
            [
                .. answer
                    .GetProperty("changes")
                    .EnumerateArray()
                    .Where(change =>
                        change.GetProperty("place").GetString()!.StartsWith(place, StringComparison.Ordinal)
                    ),
            ];

        JsonElement busier = await WhatIfAsync("--demand", "+20%", "--out", "busier.html");
        Assert.InRange(
            busier.GetProperty("costChange").GetDouble() / busier.GetProperty("before").GetProperty("cost").GetDouble(),
            0.1,
            1
        );
        Assert.Contains(
            "what if: demand +20%",
            WebUtility.HtmlDecode(await File.ReadAllTextAsync(Path.Combine(deployment.Folder, "busier.html"))),
            StringComparison.Ordinal
        );

        JsonElement cut = await WhatIfAsync(
            "--close-canal",
            "--pipeline-out",
            "overland",
            "--pin",
            """{"period": 4, "route": "to-eastbay", "tankerType": "aframax", "tankers": 3}"""
        );
        Assert.NotEmpty(Changes(cut, "canal-"));
        Assert.All(Changes(cut, "canal-").Concat(Changes(cut, "overland")), change =>
            Assert.Equal(JsonValueKind.Null, change.GetProperty("after").ValueKind)
        );
        Assert.Contains(Changes(cut, "to-eastbay"), change =>
            change.GetProperty("period").GetInt32() == 4
            && change.GetProperty("after") is { ValueKind: JsonValueKind.Object } after
            && after.GetProperty("count").GetInt32() == 3
        );

        Assert.Contains(
            "Did you mean \"overland\"?",
            (await deployment.RunAsync("what-if", "coastal", "--pipeline-out", "overlnd")).Error,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "One more owned vlcc",
            (await deployment.RunAsync("explain", "coastal")).Output,
            StringComparison.Ordinal
        );
        Outcome report = await deployment.RunAsync("report", "coastal", "--previous", "old.json", "--out", "now.html");
        Assert.Equal(0, report.ExitCode);
        Assert.Contains("--previous is ignored", report.Error, StringComparison.Ordinal);
        JsonElement status = await deployment.StatusAsync("coastal");
        Assert.Equal(
            (2, 0, 0),
            (
                status.GetProperty("lastPeriod").GetInt32(),
                status.GetProperty("lastRevision").GetInt32(),
                status.GetProperty("backlog").GetInt32()
            )
        );
        Assert.Equal(published, deployment.Decisions.Bodies);
    }
}
