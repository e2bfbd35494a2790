using System.Text.Json;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Shifts.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Shifts;

/// <summary>Reads the messages that only a network of shifts takes.</summary>
internal static class ShiftMessages
{
    /// <summary>An order for more is in the wrong unit, and would crowd out every other.</summary>
    public const int MostLoadsInAnOrder = 100;

    public static IReadOnlyList<DisruptionFormat> Disruptions { get; } =
    [
        new(DisruptionTypes.DriverUnavailable, message => Read(message, DriverOf(message), isBack: false)),
        new(DisruptionTypes.DriverAvailable, message => Read(message, DriverOf(message), isBack: true)),
        new(DisruptionTypes.TrailerUnavailable, message => Read(message, TrailerOf(message), isBack: false)),
        new(DisruptionTypes.TrailerAvailable, message => Read(message, TrailerOf(message), isBack: true)),
    ];

    public static CallInChange ReadOrders(IIncomingMessage message)
    {
        (List<CallInOrder> orders, List<string> withdrawn) = new OrderReader(message.Calendar, customer =>
            customer.Id() ?? ""
        ).ReadChanges(message.Fields.Required("orders"));
        return new CallInChange(message.Id, message.IssuedAt, orders, withdrawn);
    }

    private static Absence DriverOf(IIncomingMessage message) =>
        new() { Driver = message.Fields.Required("driver").Id() ?? "" };

    private static Absence TrailerOf(IIncomingMessage message) =>
        new() { Trailer = message.Fields.Required("trailer").Id() ?? "" };

    private static CrewChange Read(IIncomingMessage message, Absence subject, bool isBack)
    {
        var calendar = new PeriodCalendar(message.Calendar);
        var minutes = new MinuteReader(message.Calendar);
        int MinuteOf(DateTimeOffset moment) =>
            (int)
                Math.Clamp(
                    Math.Floor((moment - calendar.StartOf(1)).TotalMinutes),
                    -CalendarMinutes.Farthest,
                    CalendarMinutes.Farthest
                );

        // Text is a day or an instant. As in every disruption, a number is a period.
        int? Time(JsonField field, bool ends)
        {
            if (field.Element.ValueKind == JsonValueKind.String)
            {
                return ends ? minutes.End(field) : minutes.Start(field);
            }

            if (message.ReadPeriodOrDate(field) is not int period)
            {
                return null;
            }

            return calendar.StartIfDated(ends ? period + 1 : period) is DateTimeOffset start
                ? MinuteOf(start)
                : CalendarMinutes.Farthest;
        }

        // DisruptionMessage has whole numbers for "from" and "to", so it gives an instant as "availableAt". That is the
        // start of a return, or the end of an absence.
        JsonField from = message.Fields.Optional("from"),
            to = message.Fields.Optional("to"),
            back = message.Fields.Optional("availableAt");
        if (back.IsPresent)
        {
            if ((isBack ? from : to).IsPresent)
            {
                back.Fault($"This says the same as \"{(isBack ? "from" : "to")}\".", "Keep one of them.");
            }

            (from, to) = isBack ? (back, to) : (from, back);
        }

        int? first = Time(from, ends: false);
        int? last = back.IsPresent && !isBack ? minutes.Start(to) : Time(to, ends: true);
        int begins = first ?? MinuteOf(message.IssuedAt);
        if (last <= begins)
        {
            to.Fault(
                first is null
                    ? "This has passed, and with no \"from\" the time counts from now."
                    : "This is not after \"from\".",
                "Check both times."
            );
        }

        return new CrewChange(message.Id, message.IssuedAt, subject with { From = begins, To = last }, isBack);
    }
}
