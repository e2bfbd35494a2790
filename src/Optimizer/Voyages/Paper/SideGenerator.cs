using System.Globalization;
using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Paper;

/// <summary>The same calls with the same quantities, in every order that the windows allow.</summary>
/// <param name="Grades">Equal for a pickup side and a delivery side that make a voyage together.</param>
/// <param name="Orders">The sequences.</param>
internal sealed record VoyageSide(string Grades, List<CargoCall[]> Orders);

/// <summary>Lists the sequences of pickups, or of deliveries, that some ship of the fleet might serve.</summary>
/// <param name="model">The scenario.</param>
/// <param name="grid">
/// The cargo patterns to give each sequence; null to leave quantities free, when each call holds its minimum.
/// </param>
/// <param name="limits">The limits on calls and on waiting.</param>
internal sealed class SideGenerator(VoyageModel model, ParcelGrid? grid, GeneratorLimits limits)
{
    private readonly double _slowestHoursPerMile = model.Ships.Max(ship => ship.LadenHoursPerMile);
    private readonly int _maxProducts = model.Ships.Max(ship => ship.MaxProducts);
    private readonly List<CargoCall> _calls = [];
    private OrderedDictionary<string, VoyageSide>? _sides;
    private int[] _cargoes = [];
    private int _sequences;

    /// <summary>Null if there are too many sequences, or time runs out.</summary>
    public (IReadOnlyList<VoyageSide> Pickups, IReadOnlyList<VoyageSide> Deliveries)? Generate() =>
        Generate(pickups: true) is { } pickups && Generate(pickups: false) is { } deliveries
            ? (pickups, deliveries)
            : null;

    private OrderedDictionary<string, VoyageSide>.ValueCollection? Generate(bool pickups)
    {
        _cargoes =
        [
            .. Enumerable
                .Range(0, model.Cargoes.Length)
                .Where(cargo => model.Cargoes[cargo].IsPickup == pickups && model.Partners[cargo].Length > 0),
        ];
        OrderedDictionary<string, VoyageSide> sides = [];

        // Counting is far quicker than listing, so a list that would be too long is never begun.
        return Walk(null) && Walk(sides) ? sides.Values : null;
    }

    /// <summary>
    /// Visits every sequence depth first, and records it if there is a list. False if a limit is passed.
    /// </summary>
    private bool Walk(OrderedDictionary<string, VoyageSide>? sides)
    {
        (_sides, _sequences) = (sides, 0);
        return Extend(model.Ships.Min(ship => ship.AvailableAt), 0);
    }

    private bool Extend(double freeAt, double weight)
    {
        foreach (int index in _calls.Count < limits.CallsPerSide ? _cargoes : [])
        {
            IndexedCargo cargo = model.Cargoes[index];
            double miles =
                _calls.Count == 0 ? 0 : model.Between(model.Cargoes[_calls[^1].Cargo].Port, cargo.Port).Miles;
            double start = Math.Max(cargo.Earliest, freeAt + (miles * model.FastestLadenHoursPerMile));
            if (start > cargo.Latest + VoyageModel.Epsilon || !MayFollow(index, miles))
            {
                continue;
            }

            foreach (double tonnes in grid?.Quantities(index) ?? [cargo.MinQuantity])
            {
                if (weight + tonnes > model.LargestLoad + VoyageModel.Epsilon)
                {
                    break;
                }

                _calls.Add(new CargoCall(index, tonnes));
                bool withinLimits = Visit() && Extend(start + (tonnes * cargo.HoursPerTonne), weight + tonnes);
                _calls.RemoveAt(_calls.Count - 1);
                if (!withinLimits)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool MayFollow(int index, double miles)
    {
        if (_calls.Count == 0)
        {
            return true;
        }

        IndexedCargo cargo = model.Cargoes[index],
            before = model.Cargoes[_calls[^1].Cargo];
        double leastWait =
            cargo.Earliest
            - before.Latest
            - (Math.Min(before.Quantity, model.LargestLoad) * before.HoursPerTonne)
            - (miles * _slowestHoursPerMile);
        foreach (CargoCall call in _calls)
        {
            if (call.Cargo == index)
            {
                return false;
            }
        }

        return leastWait <= Math.Min(limits.CallWait, limits.VoyageWait)
            && model.PortsWith(CollectionsMarshal.AsSpan(_calls), cargo.Port) <= model.Rules.MaxPortsPerSide
            && (
                _calls.Count < _maxProducts
                || _calls.Select(call => model.Cargoes[call.Cargo].Product).Append(cargo.Product).Distinct().Count()
                    <= _maxProducts
            );
    }

    /// <summary>Counts the current sequence, and records it if there is a list. False if a limit is passed.</summary>
    private bool Visit()
    {
        if (_sides is not null)
        {
            Record(_sides);
        }

        return ++_sequences <= limits.Sequences && !limits.Budget.OutOfTime;
    }

    private void Record(OrderedDictionary<string, VoyageSide> sides)
    {
        string Amount(double tonnes) =>
            grid is null ? "" : Math.Round(tonnes / grid.Unit).ToString(CultureInfo.InvariantCulture);

        string key = string.Join(
            ' ',
            _calls.OrderBy(call => call.Cargo).Select(call => $"{call.Cargo}:{Amount(call.Quantity)}")
        );
        if (!sides.TryGetValue(key, out VoyageSide? side))
        {
            string grades = string.Join(
                ' ',
                _calls
                    .GroupBy(call => model.Cargoes[call.Cargo].Product)
                    .OrderBy(grade => grade.Key)
                    .Select(grade => $"{grade.Key}:{Amount(grade.Sum(call => call.Quantity))}")
            );
            sides[key] = side = new VoyageSide(grades, []);
        }

        side.Orders.Add([.. _calls]);
    }
}
