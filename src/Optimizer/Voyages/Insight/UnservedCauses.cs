using static System.FormattableString;

namespace Optimizer.Voyages.Insight;

/// <summary>
/// Says why cargo is unserved. It names a proven obstacle where there is one, and the size of the fleet otherwise.
/// </summary>
internal sealed class UnservedCauses(VoyageModel model, SeaDistances distances)
{
    private readonly Dictionary<int, string?> _obstacles = [];

    public List<Violation> Of(VoyageSchedule schedule) =>
        [
            .. Enumerable
                .Range(0, model.Cargoes.Length)
                .Where(cargo => schedule.Unserved[cargo] > VoyageRules.QuantityTolerance)
                .Select(cargo => new Violation(
                    VoyageRules.Unserved,
                    model.Cargoes[cargo].Id,
                    1,
                    schedule.Unserved[cargo],
                    Cause(schedule, cargo)
                )),
        ];

    private string Cause(VoyageSchedule schedule, int index)
    {
        IndexedCargo cargo = model.Cargoes[index];
        return Obstacle(index)
            ?? Imbalance(cargo)
            ?? BlockedCounterpart(schedule, cargo)
            ?? NoReachablePartner(index)
            ?? Invariant(
                $"The fleet is too small: no ship was found with the room and the time for it between hours {cargo.Earliest:0.#} and {cargo.Latest:0.#}."
            );
    }

    /// <summary>What keeps all of a cargo from being served, whatever the ships do besides.</summary>
    private string? Obstacle(int index)
    {
        if (!_obstacles.TryGetValue(index, out string? obstacle))
        {
            _obstacles[index] = obstacle = FindObstacle(index);
        }

        return obstacle;
    }

    private string? FindObstacle(int index)
    {
        IndexedCargo cargo = model.Cargoes[index];
        if (cargo.Quantity < cargo.MinQuantity)
        {
            return Invariant(
                $"The {cargo.Quantity:#,0.##} t that are left are less than the {cargo.MinQuantity:#,0.##} t that a call must handle."
            );
        }

        return model.Ships.All(cargo.Bars)
            ? "The fleet is too small: every ship has called for it already."
            : OutOfReach(index) ?? TooShallow(cargo);
    }

    private string? OutOfReach(int index)
    {
        IndexedCargo cargo = model.Cargoes[index];
        IndexedShip[] ships = [.. model.Ships.Where(ship => !cargo.Bars(ship))];
        double soonest = ships.Min(ship => distances.SoonestArrival(ship, cargo));
        if (double.IsInfinity(soonest))
        {
            return $"No ship can arrive: no leg leads to {PortOf(cargo).Id} from where the ships are.";
        }

        if (!cargo.IsPickup)
        {
            // A delivery none of whose pickups can be loaded is explained by those pickups.
            IEnumerable<double> ladenArrivals = Counterparts(cargo)
                .SelectMany(pickup =>
                    ships.Select(ship => distances.SoonestArrival(ship, model.Cargoes[pickup], cargo))
                );
            soonest = ladenArrivals.Where(double.IsFinite).DefaultIfEmpty(soonest).Min();
        }

        return soonest > cargo.Latest + VoyageModel.Epsilon
            ? Invariant(
                $"The window shuts at hour {cargo.Latest:0.#}, before any ship can arrive{(cargo.IsPickup ? "" : $" with {GradeOf(cargo)}")}: the first could be there at hour {soonest:0.#}."
            )
            : null;
    }

    private string? TooShallow(IndexedCargo cargo)
    {
        double Tonnes(in SeaPassage passage) => Math.Min(passage.MaxWeight, passage.MaxVolume / cargo.VolumePerTonne);

        // The cargo is aboard on a passage to or from some other call, which may be in the same port.
        double admitted = Enumerable
            .Range(0, model.Cargoes.Length)
            .Select(other => model.Cargoes[other])
            .Where(other => other.Port != cargo.Port || other.IsPickup != cargo.IsPickup)
            .Select(other =>
                cargo.IsPickup ? model.Between(cargo.Port, other.Port) : model.Between(other.Port, cargo.Port)
            )
            .Where(passage => passage.Exists)
            .Select(passage => Tonnes(passage))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();
        double[] holds =
        [
            .. model
                .Ships.Where(ship =>
                    !cargo.Bars(ship) && distances.SoonestArrival(ship, cargo) <= cargo.Latest + VoyageModel.Epsilon
                )
                .Select(ship => Math.Min(ship.MaxWeight, ship.MaxVolume / cargo.VolumePerTonne)),
        ];
        double CanServe(double limit) =>
            holds.Select(hold => Math.Min(hold, limit)).Where(tonnes => tonnes >= cargo.MinQuantity).Sum();

        double most = CanServe(admitted);
        if (most >= cargo.Quantity - VoyageModel.NegligibleTonnes)
        {
            return null;
        }

        if (most >= CanServe(double.PositiveInfinity))
        {
            return Invariant($"The fleet is too small: the ships that can arrive in time hold {most:#,0.##} t of it.");
        }

        string consequence =
            admitted < cargo.MinQuantity
                ? Invariant($"and a call must handle {cargo.MinQuantity:#,0.##} t.")
                : Invariant($"so the ships that can arrive in time serve at most {most:#,0.##} t.");
        return Invariant(
            $"The port is too shallow: {PortOf(cargo).Id} and its legs admit {admitted:#,0.##} t of {GradeOf(cargo)} on a ship, {consequence}"
        );
    }

    private string? Imbalance(IndexedCargo cargo)
    {
        double Total(bool pickups) =>
            model
                .Cargoes.Where(other => other.Product == cargo.Product && other.IsPickup == pickups)
                .Sum(other => other.Quantity);

        return Total(cargo.IsPickup) > Total(!cargo.IsPickup) + VoyageModel.NegligibleTonnes
            ? Invariant(
                $"Pickups and deliveries of {GradeOf(cargo)} do not balance: {Total(true):#,0.##} t are to be loaded and {Total(false):#,0.##} t delivered."
            )
            : null;
    }

    private string? BlockedCounterpart(VoyageSchedule schedule, IndexedCargo cargo) =>
        Counterparts(cargo)
            .Where(other => schedule.Unserved[other] > VoyageModel.NegligibleTonnes && Obstacle(other) is not null)
            .Select(other =>
                $"It needs the {(cargo.IsPickup ? "delivery" : "pickup")} {model.Cargoes[other].Id}, which cannot be served in full. {Obstacle(other)}"
            )
            .FirstOrDefault();

    private string? NoReachablePartner(int index)
    {
        IndexedCargo cargo = model.Cargoes[index];
        return model.Ships.Any(ship => distances.CanServe(ship, index))
            ? null
            : $"No ship can arrive in time: there is no {(cargo.IsPickup ? "delivery" : "pickup")} of {GradeOf(cargo)} whose window and legs fit this one's.";
    }

    private IEnumerable<int> Counterparts(IndexedCargo cargo) =>
        Enumerable
            .Range(0, model.Cargoes.Length)
            .Where(other =>
                model.Cargoes[other].Product == cargo.Product
                && model.Cargoes[other].IsPickup != cargo.IsPickup
                && model.Cargoes[other].Quantity > 0
            );

    private Port PortOf(IndexedCargo cargo) => model.Scenario.Ports[cargo.Port];

    private string GradeOf(IndexedCargo cargo) => model.Scenario.Products[cargo.Product].Id;
}
