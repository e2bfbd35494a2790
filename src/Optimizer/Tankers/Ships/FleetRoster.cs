using Optimizer.Files;

namespace Optimizer.Tankers.Ships;

/// <summary>Gives every tanker of a scenario a name and a place.</summary>
/// <remarks>
/// A type's names that no harbour or <c>atSea</c> entry claims go to the remaining tankers in the file's order: those
/// moored, and then those at sea. Likewise the first hired names go to the committed hires. A tanker beyond the names
/// gets a number.
/// </remarks>
internal sealed class FleetRoster
{
    // Leaves room in a name for its numbers.
    private const int LongestStem = InputLimits.IdLength - 40;

    private readonly HashSet<string> _taken;
    private readonly Dictionary<string, int> _lastNumber = [];

    public FleetRoster(IEnumerable<string> taken) => _taken = [.. taken];

    public static IEnumerable<string> NamesIn(TankerScenario scenario) =>
        scenario.TankerTypes.SelectMany(type => type.Ships).Concat(scenario.AtSea.SelectMany(leg => leg.Ships ?? []));

    /// <summary>The scenario with all its <c>ships</c> filled in.</summary>
    public static TankerScenario Complete(TankerScenario scenario)
    {
        var roster = new FleetRoster(NamesIn(scenario));
        TankerType[] types = [.. scenario.TankerTypes.Select(type => roster.WithNames(type, scenario))];
        HashSet<string> placed =
        [
            .. scenario.Harbours.SelectMany(harbour => harbour.Ships),
            .. scenario.AtSea.SelectMany(leg => leg.Ships ?? []),
        ];
        Dictionary<string, Queue<string>> unplaced = types.ToDictionary(
            type => type.Id,
            type => new Queue<string>(type.Ships.Where(ship => !placed.Contains(ship)))
        );
        Dictionary<string, string> typeOf = types
            .SelectMany(type => type.Ships, (type, ship) => (ship, type.Id))
            .ToDictionary();
        Harbour WithMoored(Harbour harbour) =>
            harbour with
            {
                Ships =
                [
                    .. types.SelectMany(type =>
                        Filled(
                            harbour.Ships.Where(ship => typeOf[ship] == type.Id),
                            harbour.Moored.GetValueOrDefault(type.Id),
                            unplaced[type.Id].Dequeue
                        )
                    ),
                ],
            };
        AtSea WithShips(AtSea leg) =>
            leg with
            {
                Ships = Filled(
                    leg.Ships ?? [],
                    leg.Tankers,
                    leg.Chartered ? () => roster.NewName($"charter-{leg.TankerType}") : unplaced[leg.TankerType].Dequeue
                ),
            };
        return scenario with
        {
            TankerTypes = types,
            Harbours = [.. scenario.Harbours.Select(WithMoored)],
            AtSea = [.. scenario.AtSea.Select(WithShips)],
        };
    }

    /// <summary>
    /// For each ship of a completed type, the first period in which it may be returned; null for an owned one.
    /// </summary>
    public static Dictionary<string, int?> EarliestReturns(TankerType type)
    {
        Dictionary<string, int?> earliest = type
            .Ships.Index()
            .ToDictionary(ship => ship.Item, ship => ship.Index < type.Owned ? null : (int?)1);
        foreach (CommittedHire hire in type.Committed)
        {
            foreach (string ship in hire.Ships!)
            {
                earliest[ship] = Math.Min(hire.Until, int.MaxValue - 1) + 1;
            }
        }

        return earliest;
    }

    /// <summary>
    /// The stem and, where one is given, the period, with the lowest number that no ship has had here.
    /// </summary>
    public string NewName(string stem, int? period = null)
    {
        stem =
            stem[..Math.Min(stem.Length, LongestStem)]
            + (period is null ? "" : FormattableString.Invariant($"-p{period}"));
        while (true)
        {
            string name = FormattableString.Invariant(
                $"{stem}-{_lastNumber[stem] = _lastNumber.GetValueOrDefault(stem) + 1}"
            );
            if (_taken.Add(name))
            {
                return name;
            }
        }
    }

    private static string[] Filled(IEnumerable<string> names, int count, Func<string> next)
    {
        string[] known = [.. names];
        return [.. known, .. Enumerable.Range(0, Math.Max(0, count - known.Length)).Select(_ => next())];
    }

    private TankerType WithNames(TankerType type, TankerScenario scenario)
    {
        int fleet =
            scenario.Harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id))
            + scenario.AtSea.Sum(leg => leg.TankerType == type.Id && !leg.Chartered ? leg.Tankers : 0);
        string[] ships = Filled(type.Ships, fleet, () => NewName(type.Id));
        var uncommitted = new Queue<string>(
            ships.Skip(type.Owned).Except(type.Committed.SelectMany(hire => hire.Ships ?? []))
        );
        return type with
        {
            Ships = ships,
            Committed =
            [
                .. type.Committed.Select(hire =>
                    hire with
                    {
                        Ships = Filled(hire.Ships ?? [], hire.Tankers, uncommitted.Dequeue),
                    }
                ),
            ],
        };
    }
}
