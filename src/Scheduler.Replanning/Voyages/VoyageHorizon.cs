using Optimizer.Pins;
using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>Writes the scenario of a ledger's open cargoes, with each ship where its movements leave it.</summary>
internal sealed class VoyageHorizon(
    VoyageScenario network,
    VoyageLedger ledger,
    CalendarHours hours,
    DateTimeOffset ordersFrom
)
{
    public static bool IsOpenTo(CargoPin pin, IEnumerable<Cargo> open) =>
        open.Any(cargo => cargo.Id == pin.Cargo && !cargo.ServedBy.Contains(pin.Ship));

    public static Func<Cargo, bool> FitsInto(VoyageScenario network)
    {
        HashSet<string> ports = [.. network.Ports.Select(port => port.Id)],
            products = [.. network.Products.Select(product => product.Id)];
        return cargo => ports.Contains(cargo.Port) && products.Contains(cargo.Product);
    }

    // The last plan serves as the warm start unshifted, since its hours count from the calendar's start. Its published
    // calls no longer fit the horizon, and so drop out.
    public Horizon Build(VoyagePlan? lastPlan)
    {
        List<string> warnings = [];
        VoyageScenario horizon = Ahead(warnings);

        // A pin outlives the publishing of its cargo, because a cancellation may open that again.
        VoyageScenario booked = network with
        {
            Cargoes = [.. ledger.Book.Entries.Values.Select(entry => entry.Cargo).OfType<Cargo>()],
        };
        horizon = horizon with
        {
            Pins =
            [
                .. ledger
                    .Pins.InHorizon(booked, ledger.Next, 1, warnings)
                    .Where(pin => IsOpenTo((CargoPin)pin, horizon.Cargoes)),
            ],
        };
        return new Horizon(
            horizon,
            lastPlan,
            warnings,
            [
                .. horizon
                    .Cargoes.Select(cargo => ledger.Book.Entries[cargo.Id].Message)
                    .OfType<string>()
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ],
            ledger.Movements.Where(movement => movement.Period == ledger.Next).Sum(movement => movement.Cost)
        )
        {
            Breaches =
            [
                .. ledger
                    .Movements.Where(voyage =>
                        voyage.LatenessReported != true || voyage.FreeAt() > hours.StartOf(ledger.Next)
                    )
                    .SelectMany(new ShipTimeline(ledger, hours).MissedWindows),
            ],
        };
    }

    public VoyageScenario Ahead(List<string> warnings)
    {
        ILookup<bool, Cargo> byFit = ledger.OpenCargoes().ToLookup(FitsInto(network));
        warnings.AddRange(
            byFit[false]
                .Select(cargo =>
                    $"Cargo {cargo.Id} is not planned until the network has its port {cargo.Port} and its grade {cargo.Product}."
                )
        );
        if (byFit[true].Count() > VoyageLimits.Cargoes)
        {
            warnings.Add(
                $"Of {byFit[true].Count()} open cargoes, only the {VoyageLimits.Cargoes} whose windows shut first are planned now."
            );
        }

        // Events give their moments to the second. So the first moment for orders is rounded up to one, unless that
        // would reach the period's end.
        (double exact, double ends) = (hours.Of(ordersFrom), hours.StartOf(ledger.Next + 1));
        double rounded = Math.Ceiling(Math.Round(exact * 3600, 3)) / 3600;
        double opens = Math.Max(
            hours.StartOf(ledger.Next),
            rounded < ends - VoyageRules.TimeTolerance ? rounded : exact
        );
        return network with
        {
            FirstPeriodEnds = ends,
            Ships = [.. network.Ships.Select(ship => ledger.Locate(ship, opens))],
            Cargoes =
            [
                .. byFit[true]
                    .Take(VoyageLimits.Cargoes)
                    .Select(cargo =>
                        cargo with
                        {
                            ServedBy = [.. cargo.ServedBy.Intersect(network.Ships.Select(ship => ship.Id))],
                        }
                    ),
            ],
        };
    }
}
