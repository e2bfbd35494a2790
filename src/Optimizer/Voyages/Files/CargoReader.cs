using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Voyages.Files;

/// <summary>Reads a cargo, which is written in the same way in a scenario and in a message.</summary>
internal static class CargoReader
{
    /// <summary>By <see cref="CargoAction"/>.</summary>
    public static readonly string[] ActionNames = ["pickup", "delivery"];

    /// <summary>
    /// Reads a list of new and revised cargoes, in which a quantity of 0 withdraws one and needs only its id.
    /// </summary>
    public static (List<Cargo> Cargoes, List<string> Withdrawn) ReadChanges(
        JsonField list,
        HourReader hours,
        Func<JsonField, string> port,
        Func<JsonField, string> product
    ) =>
        ListFields.ReadRevisions(list, VoyageLimits.Cargoes, (fields, id) =>
            Read(fields, id, hours, port, product, isRemainder: false)
        );

    /// <param name="fields">The cargo's object.</param>
    /// <param name="id">Its id, already read.</param>
    /// <param name="hours">Reads its window.</param>
    /// <param name="port">Reads its port.</param>
    /// <param name="product">Reads its grade.</param>
    /// <param name="isRemainder">
    /// Whether part of it has been served, so that the rest may be too little for a call.
    /// </param>
    public static Cargo Read(
        JsonFields fields,
        string id,
        HourReader hours,
        Func<JsonField, string> port,
        Func<JsonField, string> product,
        bool isRemainder
    )
    {
        var cargo = new Cargo
        {
            Id = id,
            Action =
                fields.Required("action").OneOf(ActionNames, "action") == ActionNames[1]
                    ? CargoAction.Delivery
                    : CargoAction.Pickup,
            Port = port(fields.Required("port")),
            Product = product(fields.Required("product")),
            Quantity = fields.Required("quantity").Number(VoyageLimits.Tonnes) ?? 0,
            Earliest = hours.Read(fields.Required("earliest")) ?? VoyageLimits.Hours.Least,
            Latest = ReadLatest(fields, id, hours) ?? VoyageLimits.Hours.Most,
            MinQuantity = fields.Optional("minQuantity").Number(VoyageLimits.Tonnes) ?? 0,
        };
        if (cargo.Latest < cargo.Earliest)
        {
            fields
                .Peek(fields.HasAny(["lastDay"]) ? "lastDay" : "latest")
                .Fault(
                    Invariant($"The window shuts {cargo.Earliest - cargo.Latest:#,0.####} hours before it opens."),
                    "Put it at or after \"earliest\"."
                );
        }

        if (!isRemainder && cargo.Quantity is > 0 and < 1)
        {
            fields.Peek("quantity").Fault("A call handles at least a tonne.", "Give the quantity in tonnes.");
        }
        else if (!isRemainder && cargo.Quantity > 0 && cargo.MinQuantity > cargo.Quantity)
        {
            fields
                .Peek("minQuantity")
                .Fault(
                    Invariant($"This is above the quantity, {cargo.Quantity:#,0.####}."),
                    "Lower it, or raise the quantity."
                );
        }

        return cargo;
    }

    private static double? ReadLatest(JsonFields fields, string id, HourReader hours)
    {
        (JsonField latest, JsonField lastDay) = (fields.Optional("latest"), fields.Optional("lastDay"));
        if (lastDay.IsPresent && latest.IsPresent)
        {
            lastDay.Fault("The window has a \"latest\" too.", "Keep one of them.");
        }
        else if (lastDay.IsPresent)
        {
            return hours.ReadEndOfDay(lastDay);
        }

        fields.Required("latest");
        double? shuts = hours.Read(latest, isEnd: true);
        if (InstantText.IsDay(latest) && shuts != VoyageLimits.Hours.Most)
        {
            latest.Faults.Warn(
                $"The window of {id} shuts at 00:00 on {latest.Element.GetString()}, since \"latest\" is a day with no time. "
                    + "To include that whole day, give it as \"lastDay\" instead."
            );
        }

        return shuts;
    }
}
