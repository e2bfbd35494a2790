using System.Data.Common;
using System.Net.Sockets;

namespace Scheduler.Replanning.Runtime;

/// <summary>Tells the faults that waiting may cure from those that will come again with the same data.</summary>
internal static class Outage
{
    /// <summary>What probes and pages say meanwhile.</summary>
    public const string StoreIsAway = "The store cannot be read.";

    /// <summary>Whether the database, a disk or the network is at fault.</summary>
    public static bool Caused(Exception error) =>
        RefusalOfData(error) is null
        && Chain(error).Any(cause => cause is DbException or TimeoutException or IOException or SocketException);

    public static bool IsLackOfMemory(Exception error) => Chain(error).Any(cause => cause is OutOfMemoryException);

    /// <summary>The database's answer that it can never hold a value; null for any other fault.</summary>
    /// <remarks>
    /// SQLSTATE class 22 is a bad value, such as a character outside the encoding, and 54000 is one too large.
    /// </remarks>
    public static DbException? RefusalOfData(Exception error) =>
        Chain(error).OfType<DbException>().FirstOrDefault(cause => cause.SqlState is ['2', '2', ..] or "54000");

    private static IEnumerable<Exception> Chain(Exception error)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            yield return cause;
        }
    }
}
