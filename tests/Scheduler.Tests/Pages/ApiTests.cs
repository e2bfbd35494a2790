using System.Net;
using System.Text.Json;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;
using Scheduler.Web.Access;

namespace Scheduler.Tests.Pages;

/// <summary>The API of a real daemon, as a program uses it.</summary>
public sealed class ApiTests
{
    [Fact]
    public async Task Program_ReadsOrders_SendsInputsOnce_Pins_AndApprovesTheHoldThatItNames()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1, ("HoldWhen:ForecastJumpPercent", 50));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        using var api = new ApiClient(daemon, "shuttle");
        var sent = (DispatchEvent)deployment.Decisions.All[0];
        Assert.Equal(sent, MessageJson.ReadEvent((await api.GetAsync("orders")).Body[0].GetRawText()));

        object delay = new
        {
            id = "storm",
            type = DisruptionTypes.ArrivalDelayed,
            decision = sent.Id,
            arrives = 3,
        };
        Assert.Equal(
            ("1", "1"),
            ((await api.PostAsync("inputs", delay))["stored"], (await api.PostAsync("inputs", delay))["repeated"])
        );
        Assert.Equal(["3"], (await api.GetAsync("orders")).Each("arrives"));

        // A list is stored whole or not at all.
        object jump = Networks.Forecast("jump", 2, 200, periods: 5);
        (
            await api.PostAsync(
                "inputs",
                new[]
                {
                    jump,
                    new
                    {
                        id = "r",
                        site = "prot",
                        period = 1,
                        stock = 1,
                    },
                }
            )
        ).AssertProblem(HttpStatusCode.BadRequest, "Number 2", "prot");
        Assert.Equal("1", (await api.PostAsync("inputs", jump))["stored"]);
        await api.PostAsync(
            "pins",
            new
            {
                id = "none",
                period = 3,
                route = "out",
                tankers = 0,
            }
        );
        Assert.Equal(["none"], (await api.GetAsync("pins")).Each("id"));

        string hold = (await api.PostAsync("replan"))["hold"];
        Assert.Equal(hold, (await api.GetAsync("hold"))["id"]);
        (await api.PostAsync("replan")).AssertProblem(HttpStatusCode.Conflict, "is held");
        (await api.PostAsync("approve", new { })).AssertProblem(HttpStatusCode.BadRequest, "hold");
        (await api.PostAsync("approve", new { hold = "0badcafe" })).AssertProblem(
            HttpStatusCode.Conflict,
            "GET /api/networks/shuttle/hold"
        );
        Assert.Equal(HttpStatusCode.OK, (await api.PostAsync("approve", new { hold })).Status);
        await deployment.WaitForPlansAsync(2);
        Assert.Equal(["jump", "none", "storm"], deployment.Decisions.Plans[1].InputIds);
        Assert.Equal(
            deployment.Decisions.All.Where(Replanning.Operations.EventRoles.IsDecision).Select(item => item.Id),
            (await api.GetAsync("orders")).Each("id")
        );

        // The history has the command line too, and outlasts a restart.
        await deployment.RunAsync("retract", "shuttle", "jump");
        await daemon.StopAsync();
        using var again = new ApiClient(await deployment.StartReadyAsync(), "shuttle");
        ApiAnswer history = await again.GetAsync("actions");
        Assert.Equal(
            [("retract", "done"), ("approve", "done"), ("approve", "refused")],
            history.Each("action").Zip(history.Each("state")).Take(3)
        );
        Assert.EndsWith("(command line)", history.Each("actor")[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Faults_AreProblemDetails_AndSizeAndRateAreLimited()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        using var api = new ApiClient(daemon, "shuttle");

        JsonElement described = (await api.GetAsync("/openapi/v1.json")).Body.GetProperty("paths");
        Assert.All((string[])["replan", "approve", "reject", "pins", "what-if", "inputs"], route =>
            Assert.True(described.GetProperty($"/api/networks/{{name}}/{route}").TryGetProperty("post", out _), route)
        );
        Assert.All(described.EnumerateObject(), path =>
            Assert.StartsWith("/api/", path.Name, StringComparison.Ordinal)
        );
        (await api.GetAsync("../shutle/orders")).AssertProblem(HttpStatusCode.NotFound, "Did you mean");
        (await api.GetAsync("replan")).AssertProblem(HttpStatusCode.MethodNotAllowed, "GET");
        (await api.PostAsync("what-if", new { demand = 5 })).AssertProblem(HttpStatusCode.BadRequest, "$.demand");
        (await api.PostAsync("what-if", new { edits = new[] { new { type = "close", id = "oot" } } })).AssertProblem(
            HttpStatusCode.BadRequest,
            "no such route"
        );
        (await api.PostAsync("inputs", Networks.Forecast("f", 1, 1, network: "other"))).AssertProblem(
            HttpStatusCode.BadRequest,
            "This was sent to shuttle"
        );
        (await api.PostAsync("inputs", new ByteArrayContent([0x22, 0xE9, 0x22]))).AssertProblem(
            HttpStatusCode.BadRequest,
            "not UTF-8"
        );

        using var large = new HttpRequestMessage(HttpMethod.Post, "inputs")
        {
            Content = new ByteArrayContent(new byte[17 << 20]),
            Headers = { ExpectContinue = true },
        };
        (await api.SendAsync(large)).AssertProblem(HttpStatusCode.RequestEntityTooLarge, "16 MB");

        using var table = new MultipartFormDataContent
        {
            { new StringContent("Week;port\n2;120,5\n3;130\n"), "file", "next.csv" },
            { new StringContent("period=Week"), "column" },
        };
        ApiAnswer read = await api.PostAsync("uploads", table);
        Assert.Equal(120.5, read.Body.GetProperty("firstFigures")[0].GetProperty("quantity").GetDouble());
        Assert.Equal(
            ("1", "1"),
            (
                (await api.PostAsync($"uploads/{read["id"]}/send"))["stored"],
                (await api.PostAsync($"uploads/{read["id"]}/send"))["repeated"]
            )
        );

        // A minute may end on the way, and give the caller a new allowance.
        ApiAnswer last = read;
        for (
            int sent = 0;
            sent <= 2 * RateLimits.ActionsPerMinute && last.Status != HttpStatusCode.TooManyRequests;
            sent++
        )
        {
            last = await api.PostAsync("approve", new { });
        }

        last.AssertProblem(HttpStatusCode.TooManyRequests, "120 times a minute");
        Assert.Equal(HttpStatusCode.OK, (await api.GetAsync("orders")).Status);
    }

    [Fact]
    public async Task WhatIfs_WaitUpToALimit_AndGiveTheOnlySolverToACycle()
    {
        using var deployment = new Deployment();
        deployment.Settings["Scheduler:MaxWaitingWhatIfs"] = 1;
        deployment.AddDue(Networks.Refiner, periods: 1, ("WorkLimit", 20));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        using var api = new ApiClient(daemon, "refiner");
        object endless = new { demandPercent = 10, timeLimitSeconds = 600 };

        string running = (await api.PostAsync("what-if", endless))["id"];
        await Wait.UntilAsync("it to run", async () =>
            (await api.GetAsync($"what-if/{running}"))["state"] == "running"
        );
        ApiAnswer queued = await api.PostAsync("what-if", endless);
        Assert.Equal((HttpStatusCode.Accepted, "waiting"), (queued.Status, queued["state"]));
        (await api.PostAsync("what-if", endless)).AssertProblem(HttpStatusCode.TooManyRequests, "1 wait");

        Assert.Equal(HttpStatusCode.OK, (await api.PostAsync("replan")).Status);
        await deployment.WaitForPlansAsync(2);
        Assert.DoesNotContain(deployment.Decisions.Plans[1].Warnings, warning =>
            warning.Contains("No solver came free", StringComparison.Ordinal)
        );
        Assert.Equal("running", (await api.GetAsync($"what-if/{running}"))["state"]);
        Assert.Equal(0, await daemon.StopAsync());
    }
}
