using System.Data.Common;
using System.Net.Sockets;

namespace Scheduler.Replanning.Runtime;

/// <summary>Faults of the database or the network, which waiting may cure.</summary>
internal static class Outage
{
    /// <summary>What probes and pages say meanwhile.</summary>
    public const string StoreIsAway = "The store cannot be read.";

    public static bool Caused(Exception error) =>
        error is DbException or TimeoutException or IOException or SocketException
        || (error.InnerException is Exception cause && Caused(cause));
}
