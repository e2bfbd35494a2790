using Scheduler.Contracts;
using static Scheduler.Web.Words.EventText;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Orders;

/// <summary>Pins of any kind, by the fields that their messages have.</summary>
internal static class Pins
{
    /// <summary>What a pin is made from, before it is given an id and a network.</summary>
    public static PinMessage Blank { get; } = new() { Id = "", Network = "" };

    /// <summary>
    /// The pin that forbids the same decision: each amount that is given becomes 0, and the others stay null.
    /// </summary>
    public static PinMessage Forbidding(this PinMessage pin) =>
        pin with
        {
            Tankers = pin.Tankers * 0,
            Rented = pin.Rented * 0,
            Returned = pin.Returned * 0,
            Quantity = pin.Quantity * 0,
        };

    /// <summary>Whether it holds in a period or a later one.</summary>
    public static bool HoldsFrom(this PinMessage pin, int period) => !((pin.Until ?? pin.Period) < period);

    public static bool Forbids(this PinMessage pin) =>
        (pin.Tankers ?? pin.Quantity ?? pin.Rented + pin.Returned ?? pin.Rented ?? pin.Returned) == 0;

    /// <summary>The pin that keeps several decisions which a pin cannot tell apart.</summary>
    public static PinMessage Sum(PinMessage one, PinMessage other) =>
        one with
        {
            Tankers = one.Tankers + other.Tankers,
            Rented = one.Rented + other.Rented,
            Returned = one.Returned + other.Returned,
            Quantity = one.Quantity + other.Quantity,
        };

    /// <summary>Whether a pin in force speaks of the decision that another would keep.</summary>
    public static bool Covers(this PinMessage pin, PinMessage decision) =>
        (pin.Route, pin.Harbour, pin.Pipeline, pin.Customer, pin.Cargo, pin.Ship)
            == (decision.Route, decision.Harbour, decision.Pipeline, decision.Customer, decision.Cargo, decision.Ship)
        && !(decision.Period < pin.Period || decision.Period > (pin.Until ?? pin.Period))
        && (pin.TankerType ?? decision.TankerType) == decision.TankerType
        && (pin.Source ?? decision.Source) == decision.Source
        && (pin.Tank ?? decision.Tank) == decision.Tank
        && (pin.Grade ?? decision.Grade) == decision.Grade
        && (pin.Chartered is null || pin.Chartered == (decision.Chartered ?? false))
        && (pin.Harbour is null || (decision.Rented is null ? pin.Returned : pin.Rented) is not null);

    public static string InWords(this PinMessage pin, TimeScale time)
    {
        static string Amount(double? amount) => amount == 0 ? "no" : Number(amount);
        string what = pin switch
        {
            { Cargo: not null, Quantity: null } => $"{pin.Ship} takes all of {pin.Cargo}",
            { Cargo: not null } =>
                $"{pin.Ship} takes {(pin.Quantity == 0 ? "none" : Number(pin.Quantity))} of {pin.Cargo}",
            { Ship: not null } => $"{pin.Ship} sails {pin.Route}",
            { Route: not null } =>
                $"{Amount(pin.Tankers)} {(pin.Chartered == true ? "chartered " : "")}{pin.TankerType ?? "tanker"} on {pin.Route}{Phrase("from", pin.Source)}{Phrase("into", pin.Tank)}",
            { Harbour: not null } => string.Join(
                " and ",
                new[] { (pin.Rented, "rented"), (pin.Returned, "returned") }
                    .Where(part => part.Item1 is not null)
                    .Select(part => $"{Amount(part.Item1)} {pin.TankerType} {part.Item2}")
            ) + $" at {pin.Harbour}",
            { Pipeline: not null } =>
                $"{(pin.Quantity == 0 ? "nothing" : Number(pin.Quantity))}{Phrase("of", pin.Grade)} through {pin.Pipeline}",
            _ => $"{(pin.Quantity == 0 ? "nothing" : Number(pin.Quantity))} to {pin.Customer}",
        };
        return pin.Period is not int period ? what
            : pin.Until is int until && until > period ? $"{what} in each period of {time.Days(period, until)}"
            : $"{what} in {time.Name(period)}";
    }
}
