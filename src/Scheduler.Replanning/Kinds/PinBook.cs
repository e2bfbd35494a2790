using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer;
using Optimizer.Kinds;
using Optimizer.Pins;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Kinds;

/// <summary>The pins that have come by message, in absolute periods.</summary>
internal sealed class PinBook(PinDocument stored)
{
    // In periods. A release may arrive before the pin that it lifts, so it is remembered for this long.
    private const int ReleaseMemory = 60;

    private const double Tolerance = 1e-4;

    /// <summary>
    /// The part of a pinned amount that a revision must still order, given what an earlier revision has ordered. Warns
    /// if that is too much already.
    /// </summary>
    public static double LeftOf(double pinned, double standing, string place, int period, ICollection<string> warnings)
    {
        if (standing > pinned + Tolerance)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"A pin on {place} in period {period} cannot be kept: it asks for {pinned:0.####}, and {standing:0.####} already stand."
                )
            );
        }

        return pinned - standing > Tolerance ? pinned - standing : 0;
    }

    /// <summary>A pin as the message that would set it. The two name their fields alike.</summary>
    public static PinMessage MessageOf(PinChange change, string network, bool hasPeriods)
    {
        JsonNode fields = JsonSerializer.SerializeToNode(change.Pin, change.Pin!.GetType(), JsonSerializerOptions.Web)!;
        (fields["id"], fields["network"]) = (change.Id, network);
        return fields.Deserialize<PinMessage>(JsonSerializerOptions.Web)! with
        {
            Period = hasPeriods ? change.Pin.Period : null,
            IssuedAt = change.IssuedAt,
        };
    }

    /// <summary>In order of issue.</summary>
    public List<PinMessage> AsMessages(string network, bool hasPeriods) =>
        stored.Pins.ConvertAll(change => MessageOf(change, network, hasPeriods));

    /// <param name="change">A pin, or the release of one.</param>
    /// <param name="network">The network.</param>
    /// <param name="next">The first period that can still be planned.</param>
    /// <param name="remarks">Told if it has no effect.</param>
    public void Record(PinChange change, Scenario network, int next, Remarks remarks)
    {
        if (change.Releases is string id)
        {
            stored.Released[id] = next;
            if (stored.Pins.RemoveAll(known => known.Id == id) == 0)
            {
                remarks.Add($"Message {change.Id} releases pin {id}, which is not in force.");
            }
        }
        else if (ProblemKinds.Of(network).Pins.HasPeriods && change.Pin!.Last < next)
        {
            remarks.Raise(
                $"Pin {change.Id} cannot be kept: period {change.Pin.Last} had been planned when it was taken in."
            );
        }
        else if (stored.Released.ContainsKey(change.Id))
        {
            remarks.Raise($"Pin {change.Id} is not used: its release came before it.");
        }
        else
        {
            int later = stored.Pins.FindIndex(known => IssueOrder.Compare(known.IssuedAt, known.Id, change) > 0);
            if (
                later >= 0
                && stored.Pins.Skip(later).FirstOrDefault(known => Contradict(change.Pin!, known.Pin!, network))
                    is PinChange winner
            )
            {
                remarks.RaiseOverruled($"Pin {change.Id}", winner.Id, winner.IssuedAt, "a decision");
            }

            stored.Pins.Insert(later < 0 ? stored.Pins.Count : later, change);
        }
    }

    /// <summary>Takes out a pin, or the release of one, which then holds again.</summary>
    public Retraction Retract(PinChange change)
    {
        stored.Pins.RemoveAll(known => known.Id == change.Id);
        if (change.Releases is string released)
        {
            stored.Released.Remove(released);
        }

        return Retraction.Reviving<PinChange>(rival =>
            change.Releases is string id
            && (rival.Releases ?? rival.Id) == id
            && !stored.Pins.Exists(known => known.Id == rival.Id)
        );
    }

    /// <summary>
    /// The pins of a horizon: the file's, overruled by those of messages. One that the network no longer fits is
    /// dropped.
    /// </summary>
    /// <param name="network">The network, with its file's pins.</param>
    /// <param name="first">The horizon's first period.</param>
    /// <param name="periods">Its length.</param>
    /// <param name="warnings">Told of each pin that is not kept.</param>
    /// <param name="inFirst">Takes from a pin of the first period what an earlier revision has done already.</param>
    public List<Pin> InHorizon(
        Scenario network,
        int first,
        int periods,
        ICollection<string> warnings,
        Func<Pin, Pin?>? inFirst = null
    )
    {
        PinFormat format = ProblemKinds.Of(network).Pins;
        bool IsAhead(PinChange known) => !format.HasPeriods || known.Pin!.Last >= first;
        foreach (PinChange known in stored.Pins.FindAll(IsAhead))
        {
            if (format.FaultsOf(known.Pin!, network).FirstOrDefault() is PinFault fault)
            {
                warnings.Add(
                    $"Pin {known.Id} no longer fits the network, and is dropped. {fault.Field}: {fault.Problem}"
                );
                stored.Pins.Remove(known);
            }
        }

        return format.Resolve(
            [.. network.Pins, .. stored.Pins.Where(IsAhead).Select(known => known.Pin!)],
            network,
            first,
            periods,
            warnings,
            inFirst
        );
    }

    /// <summary>Forgets, as a period closes, the pins and releases that are too old for any revision to need.</summary>
    public void Close(Scenario network, int period)
    {
        stored.Pins.RemoveAll(known =>
            ProblemKinds.Of(network).Pins.HasPeriods && known.Pin!.Last < period - Input.LookBack
        );
        foreach (
            string id in stored
                .Released.Where(release => release.Value < period - ReleaseMemory)
                .Select(release => release.Key)
                .ToArray()
        )
        {
            stored.Released.Remove(id);
        }
    }

    // Two pins contradict each other if resolving them together warns that one replaces the other.
    private static bool Contradict(Pin one, Pin other, Scenario network)
    {
        PinFormat format = ProblemKinds.Of(network).Pins;
        List<string> replaced = [];
        if (!format.FaultsOf(one, network).Concat(format.FaultsOf(other, network)).Any())
        {
            format.Resolve([one, other], network, Math.Max(one.Period, other.Period), periods: 1, replaced);
        }

        return replaced.Count > 0;
    }
}
