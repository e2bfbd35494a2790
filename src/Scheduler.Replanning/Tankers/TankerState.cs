using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Optimizer.Tankers.Ships;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>A tanker network's definition and its ledger.</summary>
internal sealed class TankerState(TankerScenario network, TankerLedger ledger)
    : StockState<TankerScenario, TankerPlan, TankerLedger>(network, ledger)
{
    public override IEnumerable<StandingOrder> StandingOrders() =>
        new StandingTankerOrders(Ledger, new PeriodCalendar(Network.Calendar!)).All();

    public override Scenario Booked()
    {
        var terms = new HorizonTerms(Network, Ledger, new EarlierRevision(Ledger), DateTimeOffset.MaxValue);
        Contract WithLifts(Contract contract) =>
            contract with
            {
                Windows = [.. contract.Windows.Select(window => terms.Booked(window, contract))],
            };
        return Network with { Contracts = [.. Network.Contracts.Select(WithLifts)] };
    }

    public override string? FaultOf(DecisionReport report) => new TankerDisruptions(Network, Ledger).FaultOf(report);

    public override void MarkOrdered(IReadOnlySet<string> decisions, DateTimeOffset moment)
    {
        foreach (
            Movement movement in Ledger
                .Sailings.Concat<Movement>(Ledger.Batches)
                .Where(movement => decisions.Contains(movement.Id ?? ""))
        )
        {
            movement.OrderedAt = moment;
        }

        Ledger.Trades.FindAll(trade => decisions.Contains(trade.Id)).ForEach(trade => trade.OrderedAt = moment);
    }

    public override void Recover(SchedulerEvent published)
    {
        switch (published)
        {
            case DecisionWithdrawnEvent notice:
                new Withdrawals(Ledger).Recover(notice);
                break;
            case DiversionEvent notice:
                new Diversions(Network, Ledger).Recover(notice);
                break;
            case ShipSubstitutedEvent notice:
                ShipBook.Recover(Ledger, notice);
                break;
            default:
                RecoverDecision(published);
                break;
        }
    }

    public override void Advance()
    {
        foreach (Tank tank in Network.AllTanks().Where(tank => tank.Production is not null))
        {
            Ledger.Document.Produced.Of(tank.Id)[Ledger.Next] = tank.Production![Ledger.Next];
        }

        base.Advance();
    }

    private void RecoverDecision(SchedulerEvent published)
    {
        (string What, string Id, IEnumerable<string> Known) needed = published switch
        {
            DispatchEvent dispatch => (
                "route",
                dispatch.Route,
                Network
                    .Routes.Where(route => route.TankerTypes().Contains(dispatch.TankerType))
                    .Select(route => route.Id)
            ),
            PipelineFlowEvent flow => ("pipeline", flow.Pipeline, Network.Pipelines.Select(pipe => pipe.Id)),
            SpotTradeEvent trade => ("tank", trade.Tank, Network.AllTanks().Select(tank => tank.Id)),
            AnchoringEvent anchoring => (
                "decision",
                anchoring.Decision,
                Ledger.Sailings.SelectMany(sailing => sailing.Id is string id ? [id] : sailing.Cargoes ?? [])
            ),
            RentalEvent rental => ("harbour", rental.Harbour, Network.Harbours.Select(harbour => harbour.Id)),
            _ => throw new RefusalException($"A tanker network has no event of type {published.Type}."),
        };
        RefusalException.ThrowIfUnknown(needed.What, [needed.Id], needed.What, needed.Known);
        new OrderEntry(Network, Ledger).Enter(published, published.Id, []);

        // Its cargoes took their ids from the counter, which must move on past them.
        Ledger.NewCargoes((published as DispatchEvent)?.Cargoes?.Count ?? 0);
        if (published is DispatchEvent { Ships: null } or RentalEvent { Ships: null })
        {
            ShipBook.Reconcile(Ledger, "");
        }
    }

    public override string Save() => TankerDocument.Format.Write(Ledger.Document);

    protected override IEnumerable<string> Orphans(TankerScenario after) =>
        NetworkChange.Orphans(Ledger, Network, after);

    protected override void Follow(TankerScenario after, Remarks remarks) =>
        NetworkChange.Apply(Ledger, Network, after, remarks);

    protected override IReadOnlyList<SchedulerEvent> AbsorbOther(Input input, Remarks remarks)
    {
        if (input is not PriceChange prices)
        {
            return new TankerDisruptions(Network, Ledger).Apply(input, remarks);
        }

        Ledger.Prices.Record(prices, remarks);
        return [];
    }

    protected override Retraction RetractOther(Input input, Remarks remarks) =>
        input is PriceChange prices
            ? Ledger.Prices.Retract(prices)
            : new TankerDisruptions(Network, Ledger).Retract(input, remarks);

    protected override IReadOnlyList<DecisionWithdrawnEvent> WithdrawPeriod(int period, string reason)
    {
        var withdrawals = new Withdrawals(Ledger);
        foreach (Sailing sailing in Ledger.Sailings.FindAll(sailing => sailing.Departs == period))
        {
            withdrawals.Take(sailing, sailing.Tankers, reason);
        }

        foreach (Batch batch in Ledger.Batches.FindAll(batch => batch.Departs == period))
        {
            withdrawals.Take(batch, batch.Quantity, reason);
        }

        foreach (Hire hire in Ledger.Hires.FindAll(hire => hire.Period == period))
        {
            withdrawals.Take(hire, hire.Rented, hire.Returned, reason);
        }

        Ledger.Trades.FindAll(trade => trade.Period == period).ForEach(trade => withdrawals.Take(trade, reason));
        foreach (
            WaitOrder order in Enumerable.Reverse(Ledger.Document.WaitOrders.FindAll(order => order.Period == period))
        )
        {
            withdrawals.Take(order, reason);
        }

        return withdrawals.Notices();
    }

    protected override Horizon BuildHorizon(TankerPlan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom) =>
        Ledger.WithReports(
            new TankerHorizon(Network, Ledger, ordersFrom).Build(lastPlan?.Shifted(periodsPassed)),
            Network
        );

    protected override IReadOnlyList<SchedulerEvent> Decide(
        TankerScenario horizon,
        TankerPlan plan,
        Commitment commitment
    )
    {
        plan = ShipNaming.NameIfUnnamed(horizon, plan, Ledger.Next - commitment.Period + 1);
        SchedulerEvent[] decisions = new PeriodOrders(Network, Ledger, commitment.OrdersFrom).Of(
            plan,
            commitment.Period
        );
        var entry = new OrderEntry(Network, Ledger);
        Array.ForEach(decisions, decision => entry.Enter(decision, commitment.IdOf(decision), commitment.Remarks));
        if (commitment.Period > 1 && plan.Violations.Any(broken => broken.Period < commitment.Period))
        {
            RaiseOverflows(commitment.Remarks);
        }

        return decisions;
    }

    // The solver treats the demand that a dry tank misses as backlog, and delivers it later. In truth it is lost, so
    // the tank has less room than the plan counts on.
    private void RaiseOverflows(Remarks remarks)
    {
        StockProjection oil = Ledger.Project(Network);
        foreach (
            Tank tank in Network
                .AllTanks()
                .Where(tank => oil.LostBefore(tank.Id, Ledger.Next) > 0 && oil.Inflows[tank.Id, Ledger.Next] > 0)
        )
        {
            if (
                Ledger.StockNow(tank.Id, oil).Closing - tank.MaxStock[Ledger.Next]
                is > TankerRules.Tolerance
                    and double excess
            )
            {
                remarks.Raise(
                    FormattableString.Invariant(
                        $"{tank.Id} runs dry, and the demand that it misses is lost. What is ordered then passes its top by {excess:#,0.##} in period {Ledger.Next}. Replan before that."
                    )
                );
            }
        }
    }
}
