using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Forecasts;

/// <summary>A site's forecast as each plan knew it, before any correction.</summary>
/// <param name="byPeriod">For each period, its figures in the order in which plans met them.</param>
internal sealed class Vintages(SortedDictionary<int, Vintage[]> byPeriod)
{
    /// <summary>Enters what the plan of a period is given for that period and those after it.</summary>
    public void Record(int origin, IEnumerable<double> forecast)
    {
        // No error further ahead could be measured while its origin is still in the ledger.
        foreach ((int lead, double quantity) in forecast.Take(Input.LookBack).Index())
        {
            Vintage[] earlier = Array.FindAll(byPeriod.GetValueOrDefault(origin + lead, []), known =>
                known.From < origin
            );
            byPeriod[origin + lead] =
                earlier is [.., Vintage last] && last.Quantity == quantity
                    ? earlier
                    : [.. earlier, new Vintage(origin, quantity)];
        }
    }

    /// <summary>What the plan of one period was given for another; null if no plan had seen that yet.</summary>
    public double? AsOf(int origin, int period)
    {
        Vintage[] known = byPeriod.GetValueOrDefault(period, []);
        int index = known.Length - 1;
        while (index >= 0 && known[index].From > origin)
        {
            index--;
        }

        return index < 0 ? null : known[index].Quantity;
    }

    /// <summary>The part of the forecast's change from the period before that came by revision, and was not foreseen.</summary>
    public double RevisedStepInto(int period) =>
        byPeriod.GetValueOrDefault(period) is [Vintage first, ..] known && AsOf(first.From, period - 1) is double before
            ? known[^1].Quantity - first.Quantity - (byPeriod[period - 1][^1].Quantity - before)
            : 0;

    /// <summary>Whether any plan was given another figure than the first.</summary>
    public bool AnyRevised() => byPeriod.Values.Any(known => known.Length > 1);
}
