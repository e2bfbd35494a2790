using Optimizer.Tankers.Ships;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Tankers;

/// <summary>Follows each ship of the fleet through a ledger by name.</summary>
/// <remarks>
/// The ledger's counts decide what stands, and the names follow them. Where an order stands but its ship is not there,
/// another that is takes its place. Whatever has no name yet gets one.
/// </remarks>
internal sealed class ShipBook(TankerLedger ledger)
{
    private readonly Dictionary<(string Harbour, string Type), List<string>> _moored = [];
    private readonly List<(string Decision, string Ship, string Substitute)> _substitutions = [];

    private FleetRoster Roster => field ??= new FleetRoster(ledger.ShipNames());

    /// <summary>The ships in each harbour as a period opens, or once its movements are made.</summary>
    public static List<TankerMove> Moored(TankerLedger ledger, int period, bool afterMovements = false)
    {
        var book = new ShipBook(ledger);
        book.Follow(period, afterMovements);
        return
        [
            .. book
                ._moored.Where(pool => pool.Value.Count > 0)
                .Select(pool => new TankerMove(period, pool.Key.Harbour, pool.Key.Type, pool.Value.Count)
                {
                    Ships = pool.Value,
                }),
        ];
    }

    /// <summary>
    /// Gives every order ships that are there for it, and returns a notice for each that a published one had to change.
    /// </summary>
    public static List<ShipSubstitutedEvent> Reconcile(TankerLedger ledger, string reason)
    {
        var book = new ShipBook(ledger);
        book.Follow(ledger.Next, afterMovements: true);
        foreach (Sailing sailing in ledger.Sailings)
        {
            sailing.Ships ??= book.NewNames(sailing.TankerType, null, sailing.Tankers);
            sailing.Cargoes ??= sailing.Quantity > 0 ? ledger.NewCargoes(sailing.Tankers) : null;
        }

        ledger.Document.CargoesNamed ??= 0;
        return book._substitutions.ConvertAll(change => new ShipSubstitutedEvent
        {
            Decision = change.Decision,
            Ship = change.Ship,
            Substitute = change.Substitute,
            Reason = reason,
        });
    }

    /// <summary>Enters what a published notice says.</summary>
    public static void Recover(TankerLedger ledger, ShipSubstitutedEvent notice)
    {
        string[]? Substituted(IReadOnlyList<string>? ships) =>
            ships?.Select(ship => ship == notice.Ship ? notice.Substitute : ship).ToArray();
        foreach (Sailing sailing in ledger.Sailings.Where(sailing => sailing.Id == notice.Decision))
        {
            sailing.Ships = Substituted(sailing.Ships);
        }

        foreach (Hire hire in ledger.Hires.Where(hire => hire.Id == notice.Decision))
        {
            hire.ReturnedShips = Substituted(hire.ReturnedShips);
        }
    }

    private List<string> At(string harbour, string type) =>
        _moored.TryGetValue((harbour, type), out List<string>? ships) ? ships : _moored[(harbour, type)] = [];

    private string[] NewNames(string type, int? period, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Roster.NewName(type, period))];

    private void Follow(int last, bool afterMovements)
    {
        Sailing[] fleet = [.. ledger.Sailings.Where(sailing => sailing.Chartered != true)];
        ILookup<int, int> placements = Enumerable
            .Range(0, ledger.Placements.Count)
            .ToLookup(index => ledger.Placements[index].Period);
        (ILookup<int, Sailing> arrivals, ILookup<int?, Sailing> departures) = (
            fleet.ToLookup(sailing => sailing.Arrives),
            fleet.ToLookup(sailing => sailing.Departs)
        );
        ILookup<int, Hire> hires = ledger.Hires.ToLookup(hire => hire.Period);
        for (
            int period = placements.Select(placed => placed.Key).Append(ledger.Oldest - 1).Min();
            period <= last;
            period++
        )
        {
            foreach (int index in placements[period])
            {
                Place(index);
            }

            if (period < last || afterMovements)
            {
                foreach (Sailing sailing in arrivals[period])
                {
                    At(sailing.To, sailing.TankerType)
                        .AddRange(sailing.Ships ??= NewNames(sailing.TankerType, null, sailing.Tankers));
                }

                Move(hires[period], departures[period]);
            }
        }
    }

    private void Place(int index)
    {
        TankerMove placement = ledger.Placements[index];
        List<string> here = At(placement.Harbour, placement.TankerType);
        if (placement.Tankers >= 0)
        {
            ledger.Placements[index] = placement with
            {
                Ships = placement.Ships ?? NewNames(placement.TankerType, null, placement.Tankers),
            };
            here.AddRange(ledger.Placements[index].Ships!);
        }
        else
        {
            here.RemoveRange(Math.Max(0, here.Count + placement.Tankers), Math.Min(here.Count, -placement.Tankers));
        }
    }

    // Makes one period's hires and departures. Every order claims its own ships before any gets a substitute, so that
    // no ship is given away from its own order.
    private void Move(IEnumerable<Hire> hires, IEnumerable<Sailing> departures)
    {
        foreach (Hire hire in hires)
        {
            At(hire.Harbour, hire.TankerType)
                .AddRange(hire.RentedShips ??= NewNames(hire.TankerType, hire.Period, hire.Rented));
            foreach (string ship in hire.RentedShips)
            {
                ledger.Document.EarliestReturns.TryAdd(ship, hire.Period + 1);
            }
        }

        (Hire Hire, string?[] Ships)[] returns =
        [
            .. hires.Select(hire =>
                (hire, Claim(At(hire.Harbour, hire.TankerType), hire.ReturnedShips, hire.Returned))
            ),
        ];
        (Sailing Sailing, string?[] Ships)[] sailings =
        [
            .. departures.Select(sailing =>
                (sailing, Claim(At(sailing.From, sailing.TankerType), sailing.Ships, sailing.Tankers))
            ),
        ];
        foreach ((Hire hire, string?[] ships) in returns)
        {
            hire.ReturnedShips = Fill(hire.Harbour, hire.TankerType, ships, hire.ReturnedShips, hire.Id);
        }

        foreach ((Sailing sailing, string?[] ships) in sailings)
        {
            sailing.Ships = Fill(sailing.From, sailing.TankerType, ships, sailing.Ships, sailing.Id);
        }
    }

    /// <summary>Takes an order's ships out of a harbour, with null for each that is not there.</summary>
    private static string?[] Claim(List<string> here, IReadOnlyList<string>? named, int tankers)
    {
        HashSet<string> present = [.. here.Intersect(named ?? [])];
        here.RemoveAll(present.Contains);
        return named is null ? new string?[tankers] : [.. named.Select(ship => present.Contains(ship) ? ship : null)];
    }

    /// <summary>
    /// Replaces each ship that an order could not claim with another from the harbour, and notes the substitution.
    /// </summary>
    private string[] Fill(
        string harbour,
        string type,
        string?[] claimed,
        IReadOnlyList<string>? named,
        string? decision
    )
    {
        List<string> here = At(harbour, type);
        string Other(int index)
        {
            string? ship = here.MinBy(name => ledger.Document.EarliestReturns.GetValueOrDefault(name, int.MaxValue));
            if (ship is not null && here.Remove(ship) && named is not null && decision is not null)
            {
                _substitutions.Add((decision, named[index], ship));
            }

            return ship ?? named?[index] ?? Roster.NewName(type);
        }

        return [.. claimed.Select((ship, index) => ship ?? Other(index))];
    }
}
