namespace Optimizer.Voyages.Checking;

/// <summary>The scenario by id, and what the checker has found so far.</summary>
internal sealed class VoyageAudit
{
    public VoyageAudit(VoyageScenario scenario)
    {
        Scenario = scenario;
        Ports = scenario.Ports.ToDictionary(port => port.Id);
        Cargoes = scenario.Cargoes.ToDictionary(cargo => cargo.Id);
        Densities = scenario.Products.ToDictionary(product => product.Id, product => product.Density);
        Legs = scenario.Legs.ToDictionary(leg => (leg.From, leg.To));
        foreach (Leg leg in scenario.Legs)
        {
            Legs.TryAdd((leg.To, leg.From), leg);
        }
    }

    public VoyageScenario Scenario { get; }

    public Dictionary<string, Port> Ports { get; }

    public Dictionary<string, Cargo> Cargoes { get; }

    public Dictionary<string, double> Densities { get; }

    public Dictionary<(string From, string To), Leg> Legs { get; }

    public Dictionary<string, double> Served { get; } = [];

    public List<Violation> Forbidden { get; } = [];

    public OrderedDictionary<string, double> CostByCause { get; } =
        new()
        {
            ["laden"] = 0,
            ["ballast"] = 0,
            ["tolls"] = 0,
            ["portFees"] = 0,
            ["handling"] = 0,
            ["waiting"] = 0,
        };

    public double FirstPeriodCost { get; set; }

    public void Forbid(string rule, string place, double amount, string cause) =>
        Forbidden.Add(new Violation(rule, place, 1, amount, cause));
}
