namespace Optimizer.Tankers.Checking;

/// <summary>The sums of all that a plan moves. Arrays are indexed by period, from 1.</summary>
internal sealed class Movements
{
    public Movements(TankerScenario scenario)
    {
        Fleets = scenario
            .TankerTypes.Index()
            .ToDictionary(type => type.Item.Id, type => new FleetMovements(type.Item, type.Index, scenario.Periods));
        Lifted = scenario.Contracts.ToDictionary(contract => contract.Id, _ => new double[scenario.Periods + 1]);
        ILookup<string, Contract> contracts = scenario.Contracts.ToLookup(contract => contract.Harbour);
        Harbours = scenario.Harbours.ToDictionary(
            harbour => harbour.Id,
            harbour => new HarbourMovements(harbour, contracts[harbour.Id], Fleets.Count, scenario.Periods)
        );
        Tanks = Harbours.Values.SelectMany(port => port.Tanks).ToDictionary();
        Pumped = scenario.Pipelines.ToDictionary(pipeline => pipeline.Id, _ => new double[scenario.Periods + 1]);
    }

    public Dictionary<string, FleetMovements> Fleets { get; }

    public Dictionary<string, HarbourMovements> Harbours { get; }

    public Dictionary<string, TankMovements> Tanks { get; }

    /// <summary>By contract.</summary>
    public Dictionary<string, double[]> Lifted { get; }

    /// <summary>By pipeline, all grades together.</summary>
    public Dictionary<string, double[]> Pumped { get; }

    /// <summary>The tankers returned at each harbour, by type and period.</summary>
    public Dictionary<(string Harbour, string Type, int Period), long> Returned { get; } = [];
}

/// <summary>What comes to and leaves one harbour in each period.</summary>
internal sealed class HarbourMovements
{
    public HarbourMovements(Harbour harbour, IEnumerable<Contract> contracts, int types, int periods)
    {
        Harbour = harbour;
        Tankers = new long[types, periods + 1];
        (Loaded, CommittedLaden, PlannedLaden) = (
            new double[periods + 1],
            new long[periods + 1],
            new long[periods + 1]
        );
        IReadOnlyList<Tank> tanks =
            harbour.Tanks.Count > 0 || harbour.Role == HarbourRole.Supply ? harbour.Tanks : [ItsOwnTank()];
        Tanks = tanks.ToDictionary(tank => tank.Id, tank => new TankMovements(tank, periods));
        Sources = contracts
            .Select(contract => new Source(contract.Id, contract.Grade, contract.Price))
            .Concat(tanks.Select(tank => new Source(tank.Id, tank.Grade, null)))
            .DefaultIfEmpty(new Source(harbour.Id, harbour.Grade, null))
            .ToDictionary(source => source.Id);
    }

    public Harbour Harbour { get; }

    public Dictionary<string, TankMovements> Tanks { get; }

    /// <summary>What a tanker can load here.</summary>
    public Dictionary<string, Source> Sources { get; }

    /// <summary>The change in moored tankers, at [type, period].</summary>
    public long[,] Tankers { get; }

    public double[] Loaded { get; }

    /// <summary>The tankers at a berth that were at sea as period 1 opened.</summary>
    public long[] CommittedLaden { get; }

    /// <summary>The others at a berth.</summary>
    public long[] PlannedLaden { get; }

    private Tank ItsOwnTank() =>
        new()
        {
            Id = Harbour.Id,
            Stock = Harbour.Stock,
            Demand = Harbour.Demand,
            MinStock = Harbour.MinStockByPeriod ?? Series.Constant(Harbour.MinStock),
            MaxStock = Harbour.MaxStockByPeriod ?? Series.Constant(Harbour.MaxStock),
            EndingStock = Harbour.EndingStock,
            HoldingCost = Harbour.HoldingCost,
            BacklogCost = Harbour.BacklogCost,
            Grade = Harbour.Grade,
            Accepts = Harbour.Accepts,
            Spot = Harbour.Spot,
        };
}

/// <summary>A contract, a tank, or a supply harbour's own oil.</summary>
internal sealed record Source(string Id, string? Grade, Series? Price);

/// <summary>What goes into and out of one tank in each period.</summary>
internal sealed class TankMovements(Tank tank, int periods)
{
    public Tank Tank => tank;

    /// <summary>The change in stock before demand and production.</summary>
    public double[] Oil { get; } = new double[periods + 1];

    public double[] Traded { get; } = new double[periods + 1];
}

/// <summary>The rentals of one tanker type in each period, over all harbours.</summary>
internal sealed class FleetMovements(TankerType type, int index, int periods)
{
    public TankerType Type => type;

    public int Index => index;

    /// <summary>Tankers moored or at sea as period 1 opens, owned ones included.</summary>
    public long Opening { get; set; }

    public long[] Rented { get; } = new long[periods + 1];

    public long[] Returned { get; } = new long[periods + 1];

    public double FreightIndex(int period) => type.FreightIndex is Series factor ? factor[period] : 1;
}
