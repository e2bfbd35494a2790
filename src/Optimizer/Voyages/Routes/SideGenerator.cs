using System.Globalization;
using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Routes;

/// <summary>The same calls with the same quantities, in every order that the windows allow.</summary>
/// <param name="Grades">Equal for a pickup side and a delivery side that make a voyage together.</param>
/// <param name="Orders">The sequences.</param>
internal sealed record Side(string Grades, List<Stop[]> Orders);

/// <summary>Lists the sequences of pickups, or of deliveries, that some ship of the fleet might serve.</summary>
/// <param name="model">The scenario.</param>
/// <param name="grid">
/// The cargo patterns to give each sequence; null to leave quantities free, when each stop holds its least.
/// </param>
/// <param name="limits">The limits on calls and on waiting.</param>
internal sealed class SideGenerator(VoyageModel model, ParcelGrid? grid, GeneratorLimits limits)
{
    private readonly double _slowest = model.Ships.Max(ship => ship.LadenHoursPerMile);
    private readonly int _mostProducts = model.Ships.Max(ship => ship.MaxProducts);
    private readonly List<Stop> _stops = [];
    private OrderedDictionary<string, Side>? _sides;
    private int[] _cargoes = [];
    private int _sequences;

    /// <summary>Null if there are too many sequences, or time runs out.</summary>
    public IReadOnlyList<Side>? Generate(bool pickups)
    {
        _cargoes =
        [
            .. Enumerable
                .Range(0, model.Cargoes.Length)
                .Where(cargo => model.Cargoes[cargo].IsPickup == pickups && model.Partners[cargo].Length > 0),
        ];
        OrderedDictionary<string, Side> sides = [];

        // Counting is far quicker than listing, so a list that would be too long is never begun.
        return Walk(null) && Walk(sides) ? sides.Values : null;
    }

    private bool Walk(OrderedDictionary<string, Side>? sides)
    {
        (_sides, _sequences) = (sides, 0);
        return Extend(model.Ships.Min(ship => ship.AvailableAt), 0);
    }

    private bool Extend(double freeAt, double weight)
    {
        foreach (int index in _stops.Count < limits.CallsPerSide ? _cargoes : [])
        {
            Requirement cargo = model.Cargoes[index];
            double miles =
                _stops.Count == 0 ? 0 : model.Between(model.Cargoes[_stops[^1].Cargo].Port, cargo.Port).Miles;
            double start = Math.Max(cargo.Earliest, freeAt + (miles * model.FastestLadenHoursPerMile));
            if (start > cargo.Latest + VoyageModel.Noise || !MayFollow(index, miles))
            {
                continue;
            }

            foreach (double tonnes in grid?.Quantities(index) ?? [cargo.Least])
            {
                if (weight + tonnes > model.LargestLoad + VoyageModel.Noise)
                {
                    break;
                }

                _stops.Add(new Stop(index, tonnes));
                bool withinLimits = Count() && Extend(start + (tonnes * cargo.HoursPerTonne), weight + tonnes);
                _stops.RemoveAt(_stops.Count - 1);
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
        if (_stops.Count == 0)
        {
            return true;
        }

        Requirement cargo = model.Cargoes[index],
            before = model.Cargoes[_stops[^1].Cargo];
        double leastWait =
            cargo.Earliest
            - before.Latest
            - (Math.Min(before.Quantity, model.LargestLoad) * before.HoursPerTonne)
            - (miles * _slowest);
        foreach (Stop stop in _stops)
        {
            if (stop.Cargo == index)
            {
                return false;
            }
        }

        return leastWait <= Math.Min(limits.CallWait, limits.VoyageWait)
            && model.PortsWith(CollectionsMarshal.AsSpan(_stops), cargo.Port) <= model.Rules.MaxPortsPerSide
            && (
                _stops.Count < _mostProducts
                || _stops.Select(stop => model.Cargoes[stop.Cargo].Product).Append(cargo.Product).Distinct().Count()
                    <= _mostProducts
            );
    }

    private bool Count()
    {
        if (_sides is not null)
        {
            Record(_sides);
        }

        return ++_sequences <= limits.Sequences && !limits.Budget.OutOfTime;
    }

    private void Record(OrderedDictionary<string, Side> sides)
    {
        string Amount(double tonnes) =>
            grid is null ? "" : Math.Round(tonnes / grid.Unit).ToString(CultureInfo.InvariantCulture);

        string key = string.Join(
            ' ',
            _stops.OrderBy(stop => stop.Cargo).Select(stop => $"{stop.Cargo}:{Amount(stop.Quantity)}")
        );
        if (!sides.TryGetValue(key, out Side? side))
        {
            string grades = string.Join(
                ' ',
                _stops
                    .GroupBy(stop => model.Cargoes[stop.Cargo].Product)
                    .OrderBy(grade => grade.Key)
                    .Select(grade => $"{grade.Key}:{Amount(grade.Sum(stop => stop.Quantity))}")
            );
            sides[key] = side = new Side(grades, []);
        }

        side.Orders.Add([.. _stops]);
    }
}
