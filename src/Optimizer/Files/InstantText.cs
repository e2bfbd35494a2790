using System.Globalization;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Optimizer.Files;

/// <summary>Reads a day or an instant in ISO 8601.</summary>
internal static class InstantText
{
    private const int DateLength = 10;

    private static readonly IPattern<LocalDateTime> LocalPattern = LocalDateTimePattern.VariablePrecisionIso;
    private static readonly IPattern<Offset> OffsetPatterns = new CompositePatternBuilder<Offset>
    {
        { OffsetPattern.GeneralInvariantWithZ, _ => true },
        { OffsetPattern.CreateWithInvariantCulture("I"), _ => true },
    }.Build();

    /// <summary>Whether a text is a day with no time.</summary>
    public static bool IsDay(string text) => LocalDatePattern.Iso.Parse(text).Success;

    /// <summary>Whether a field holds a day with no time.</summary>
    public static bool IsDay(JsonField field) =>
        field.Element.ValueKind == JsonValueKind.String && IsDay(field.Element.GetString()!);

    /// <summary>Whether a text is a day or an instant from the year 9000 on. ERP systems write 9999-12-31 for "no end".</summary>
    public static bool MeansNoEnd(string text) =>
        text is ['9', ..] && text.Length >= DateLength && IsDay(text[..DateLength]);

    /// <summary>
    /// The moment, on the zone's wall clock and as an instant; null if the text is neither a day nor an instant.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <param name="zone">Holds where the text has no offset.</param>
    /// <param name="timeOfDay">Holds where the text is a day.</param>
    public static (LocalDateTime Local, Instant Instant)? Parse(string text, DateTimeZone zone, LocalTime timeOfDay)
    {
        // An offset can only begin after the date.
        int offsetAt = text.Length > DateLength ? text.IndexOfAny(['Z', '+', '-'], DateLength) : -1;
        string clock = (offsetAt < 0 ? text : text[..offsetAt]).Replace(' ', 'T');
        LocalDateTime? local =
            LocalPattern.Parse(clock) is { Success: true } full ? full.Value
            : offsetAt < 0 && LocalDatePattern.Iso.Parse(clock) is { Success: true } day ? day.Value.At(timeOfDay)
            : null;
        if (local is not { Year: > 1 and < 9000 } known)
        {
            return null;
        }

        if (offsetAt < 0)
        {
            return (known, zone.AtLeniently(known).ToInstant());
        }

        if (OffsetPatterns.Parse(text[offsetAt..]) is not { Success: true } offset)
        {
            return null;
        }

        Instant instant = known.WithOffset(offset.Value).ToInstant();
        return (instant.InZone(zone).LocalDateTime, instant);
    }

    /// <summary>A moment in ISO 8601, as a day where it is midnight by its own offset.</summary>
    public static string Show(DateTimeOffset moment) =>
        moment.ToString(
            moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:sszzz",
            CultureInfo.InvariantCulture
        );
}
