using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Worlds;

/// <summary>
/// Does one thing after another to a rig, by chance, and tells a world what a consumer would see of it.
/// </summary>
internal sealed class Life
{
    private readonly Rig _rig;
    private readonly World _world;
    private readonly Random _random;
    private (byte[] Store, int Messages, int Events) _backup;
    private int _sent;

    public Life(Rig rig, World world, Random random)
    {
        (_rig, _world, _random) = (rig, world, random);
        rig.AfterSolve = outcome =>
        {
            rig.Clock.Advance(TimeSpan.FromSeconds(20));
            return Task.FromResult(outcome);
        };
    }

    private DateTimeOffset Now => _rig.Clock.GetUtcNow();

    public async Task StepAsync()
    {
        _rig.Clock.Advance(TimeSpan.FromMinutes(1));
        try
        {
            await (
                _random.Next(20) switch
                {
                    < 5 => PassTime(),
                    < 10 => SendAsync(_world.News(Now)),
                    < 14 => ReportOnDecisionAsync(),
                    < 16 => _rig.Operator.ReplanAsync(_rig.Network, default),
                    < 19 => AnswerHoldAsync(),
                    _ => _rig.RestartAsync(),
                }
            );
        }
        catch (Exception refusal) when (refusal is RejectedMessageException or RefusalException)
        {
            // Such as the delay of a rental, or a replan while a plan is held. It must have changed nothing.
        }

        await CollectAsync();
        await WakeAsync();
    }

    public async Task WakeAsync()
    {
        await _rig.WakeAsync();
        await CollectAsync();
    }

    public async Task BackUpAsync() => _backup = (await _rig.BackUpAsync(), _world.Messages.Count, _world.Events.Count);

    /// <summary>As the runbook says: restore, enter a consumer's events, and send the later messages again.</summary>
    public async Task RestoreAsync()
    {
        await _rig.RestoreAsync(_backup.Store);
        if (_world.Events.Count > _backup.Events)
        {
            await _rig.Repairs.RecoverAsync(
                _rig.Network,
                _rig.Events.Bodies.Select(body => new RecordedEvent(body, null)),
                default
            );
        }

        foreach (
            (string exchange, JsonObject body) in _world
                .Messages.Skip(_backup.Messages)
                .Where(sent =>
                    (string?)sent.Body["type"]
                        is not (DisruptionTypes.DecisionCancelled or DisruptionTypes.ShipDiverted)
                )
        )
        {
            try
            {
                await _rig.SendAsync(exchange, (string)body["id"]!, body);
            }
            catch (RejectedMessageException) when ((body["decision"] ?? body["ship"] ?? body["customer"]) is not null)
            {
                // That decision has been withdrawn since, or that pin's period is past.
            }
        }

        await WakeAsync();
    }

    private async Task CollectAsync()
    {
        await _rig.PublishAsync();
        foreach (SchedulerEvent item in _rig.Events.All.Skip(_world.Events.Count))
        {
            _world.Events.Add((item, Now));
            DateTimeOffset latest = (item as VoyageEvent)?.SetsOutAt
                ?? (item as ShiftEvent)?.StartsAt
                ?? (item as DispatchEvent)?.LeaveBy
                ?? _rig.Network.Calendar.EndOf(item.Period);
            Assert.True(
                !EventRoles.IsDecision(item) || latest >= Now,
                $"Event {item.Sequence} orders something for {latest:u} at {Now:u}."
            );
        }
    }

    private Task PassTime()
    {
        int period = _rig.Network.Calendar.PeriodAt(Now);
        DateTimeOffset before = Now;
        _rig.SetClock(
            period + _random.GetItems([0, 1, 1, 1, 1, 1, 2, 4], 1)[0],
            _random.GetItems([0, 0, 0.3, 0.6, 0.92], 1)[0]
        );
        _rig.Clock.AdjustTime(Now < before ? before : Now);
        return Task.CompletedTask;
    }

    private async Task SendAsync((string Exchange, object Fields) news)
    {
        JsonObject body = JsonSerializer.SerializeToNode(news.Fields)!.AsObject();

        // Some news was issued long before it comes, and so may lose to what is known.
        bool isStale = _random.Next(5) == 0 && body["ship"] is null;
        (body["id"], body["issuedAt"]) = ($"m{++_sent}", isStale ? Now.AddDays(-3).AddMilliseconds(_sent) : Now);
        await _rig.SendAsync(news.Exchange, $"m{_sent}", body);
        _world.Taken(news.Exchange, JsonNode.Parse(body.ToJsonString())!.AsObject());
    }

    private Task ReportOnDecisionAsync()
    {
        SchedulerEvent[] recent =
        [
            .. _world.Events.Select(each => each.Event).Where(EventRoles.IsDecision).TakeLast(6),
        ];
        if (recent.Length == 0)
        {
            return Task.CompletedTask;
        }

        SchedulerEvent decision = recent[_random.Next(recent.Length)];
        object fields =
            _random.Next(3) > 0
                ? new
                {
                    type = DisruptionTypes.ArrivalDelayed,
                    decision = decision.Id,
                    arrives = _world.Arrival(decision, Now),
                }
                : new
                {
                    type = DisruptionTypes.DecisionCancelled,
                    decision = decision.Id,
                    tankers = _random.Next(2) == 0 ? 1 : (int?)null,
                };
        return SendAsync((Exchanges.Disruptions, fields));
    }

    private async Task AnswerHoldAsync()
    {
        if (await _rig.HeldAsync() is not HeldPlan hold)
        {
            await SendAsync(_world.News(Now));
        }
        else if (hold.Rejected)
        {
            await _rig.Operator.ReplanAsync(_rig.Network, default);
        }
        else if (_random.Next(6) == 0)
        {
            await _rig.Operator.RejectAsync(_rig.Network, hold.Id, [], default);
        }
        else
        {
            // The person thinks for a while, in which time the daemon is not woken.
            _rig.Clock.Advance(TimeSpan.FromMinutes(_random.Next(80)));
            await _rig.Operator.ApproveAsync(_rig.Network, hold.Id, default);
        }
    }
}
