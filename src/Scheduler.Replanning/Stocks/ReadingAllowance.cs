using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Scheduler.Replanning.Stocks;

/// <summary>How much of a period's demand and transfers a reading within it is taken to show already.</summary>
/// <param name="Level">The reading.</param>
/// <param name="Used">The demand drawn before it.</param>
/// <param name="Moved">The net inflow before it.</param>
/// <param name="Due">The net inflow of the whole period.</param>
internal sealed record ReadingAllowance(TimedLevel Level, double Used, double Moved, double Due)
{
    // So late in a period, a load that the level does not show is more likely lost or used than still to come.
    private const double AllMadeFrom = 0.9;

    // With more loads than this, only the first so many of them are tried, and not every choice among them.
    private const int MostLoadsCombined = 6;

    // A load whose time is known may be so much early or late with no news of that.
    private static readonly TimeSpan Punctuality = TimeSpan.FromHours(2);

    /// <summary>The opening stock from which the period would have led to the reading.</summary>
    public double Opening => Level.Stock + Used - Moved;

    /// <summary>
    /// No message says when in its period a load arrives, so the level decides. Those loads count as made that minimise
    /// |expected level − reading| + elapsed share × the quantity still to come. The second term leans towards "made" as
    /// the period goes on, since counting a load twice runs a tank dry. It leaves out a load that was ordered after the
    /// reading's date, for which only the level speaks. One ordered after the reading came in is never in it. A load that has
    /// a time is in it or not by the clock, and by the level alone only where the two times are close.
    /// </summary>
    /// <param name="level">The reading.</param>
    /// <param name="opening">The stock with which the period is otherwise known to have opened.</param>
    /// <param name="used">The period's demand before the reading.</param>
    /// <param name="transfers">The period's transfers.</param>
    /// <param name="lowest">The lowest level that demand can leave.</param>
    public static ReadingAllowance For(
        TimedLevel level,
        double? opening,
        double used,
        IReadOnlyList<Transfer> transfers,
        double lowest
    )
    {
        double elapsed = level.Taken.Elapsed;
        ILookup<bool, Transfer> byDate = transfers
            .Where(transfer => !(transfer.OrderedAt > Times.Later(level.ReceivedAt, level.Taken.At)))
            .Where(transfer => transfer.At is not DateTimeOffset at || (at - level.Taken.At).Duration() <= Punctuality)
            .ToLookup(transfer => transfer.OrderedAt > level.Taken.At || transfer.At is not null);
        double flowed =
            (elapsed * byDate[false].Where(transfer => transfer.Loads == 0).Sum(transfer => transfer.Quantity))
            + transfers
                .Where(transfer => level.Taken.At - transfer.At > Punctuality)
                .Sum(transfer => transfer.Quantity);
        (double[] due, double[] doubtful) = (LoadsOf(byDate[false]), LoadsOf(byDate[true]));
        double all = due.Sum();
        double made = opening is not double known
            ? all
            : (
                from ofDue in elapsed < AllMadeFrom ? SumsOf(due) : [all]
                from ofDoubtful in SumsOf(doubtful)
                let expected = Math.Max(lowest, known + flowed - used + ofDue + ofDoubtful)
                select (
                    Sum: ofDue + ofDoubtful,
                    Misfit: Math.Abs(expected - level.Stock) + (elapsed * Math.Abs(all - ofDue))
                )
            )
                .MinBy(choice => choice.Misfit)
                .Sum;
        return new ReadingAllowance(level, used, flowed + made, transfers.Sum(transfer => transfer.Quantity));
    }

    /// <summary>What was assumed, for a planner.</summary>
    public string Describe(string site, int period)
    {
        string moved =
            Due > 0 ? Invariant($", and {Moved:#,0.##} of the period's {Due:#,0.##} to have been delivered")
            : Due < 0 ? Invariant($", and {0 - Moved:#,0.##} of the period's {-Due:#,0.##} to have left")
            : "";
        return Invariant(
                $"Reading {Level.Reading} of {site} was taken at {Times.Show(Level.Taken.At)}, after period {period} opened. "
            ) + Invariant($"By then {Used:#,0.##} is assumed to have been used{moved}.");
    }

    private static double[] LoadsOf(IEnumerable<Transfer> transfers) =>
        [.. transfers.SelectMany(transfer => Enumerable.Repeat(transfer.Quantity / transfer.Loads, transfer.Loads))];

    private static List<double> SumsOf(double[] loads)
    {
        List<double> sums = [0];
        foreach (double load in loads)
        {
            sums.AddRange(loads.Length <= MostLoadsCombined ? sums.ConvertAll(sum => sum + load) : [sums[^1] + load]);
        }

        return sums;
    }
}
