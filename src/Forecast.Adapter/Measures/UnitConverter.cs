using Forecast.Adapter.Tables;
using Optimizer.Files;

namespace Forecast.Adapter.Measures;

/// <summary>Converts the units that one file names into its scenario's.</summary>
/// <param name="labels">The scenario's <c>units</c>.</param>
/// <param name="calendar">Says how long a period is.</param>
internal sealed class UnitConverter(IReadOnlyDictionary<string, string>? labels, PeriodCalendar? calendar)
{
    private const int SecondsPerDay = 86_400;

    // Where the scenario names no unit, the file's figures must at least agree with each other.
    private readonly Dictionary<string, (Measure Measure, string Text)> _firstSeen = [];

    /// <summary>Whether a unit is, word for word, the scenario's own for quantities.</summary>
    public bool IsOwn(WrittenUnit written) =>
        labels?.GetValueOrDefault(FieldUnits.Quantity) is string own && Names.Key(own) == Names.Key(written.Text);

    /// <param name="written">The file's unit.</param>
    /// <param name="wanted">The field's, as <see cref="FieldUnits"/> gives it.</param>
    public Conversion Convert(WrittenUnit written, string wanted)
    {
        List<string> open = [.. wanted.Split('/')];
        string amount = open[0];
        open.RemoveAt(0);
        if (
            (amount == FieldUnits.Quantity && IsOwn(written))
            || (wanted, Names.Key(written.Text)) is (FieldUnits.Knots, "kt")
        )
        {
            return Conversion.None;
        }

        Conversion result = written.Amount is null ? Conversion.None : Convert(written.Amount, amount, written, wanted);
        foreach (Measure per in written.Per)
        {
            if (open.Find(term => Suits(per, term)) is not string term)
            {
                return Refusal(written, wanted);
            }

            open.Remove(term);
            result = result.Over(Convert(per, term, written, wanted));
        }

        // 550 under "price (USD)" is for a tonne, most likely, and not for the scenario's thousand tonnes.
        bool isPerOneOrMany =
            open.Contains(FieldUnits.Quantity) && result.Factor != 1 && OwnMeasure(FieldUnits.Quantity)?.Scale > 1;
        return isPerOneOrMany
            ? Conversion.Refused(
                $"The unit {written.Text} does not say for what quantity, and the scenario counts in {Describe(wanted)}.",
                $"Say so, as in {written.Text}/t."
            )
            : result with
            {
                Into = Describe(wanted),
            };
    }

    private static bool IsLabelled(string term) => term is FieldUnits.Quantity or "money" or "distance";

    private Conversion Convert(Measure measure, string term, WrittenUnit written, string wanted)
    {
        Measure? own = OwnMeasure(term);
        if (own is not null && measure.ConvertsTo(own))
        {
            return new Conversion(measure.Size / own.Size);
        }

        if (measure.Dimension == Dimension.Multiple && own is not null)
        {
            return own.Scale == 1 || own.Scale == measure.Scale
                ? new Conversion(measure.Scale / own.Scale)
                : Refusal(written, wanted);
        }

        if (measure.Dimension == Dimension.Unknown)
        {
            return AsTheyAre(written, wanted);
        }

        if (term == FieldUnits.Periods && own is null && measure.Dimension == Dimension.Time)
        {
            return Conversion.Refused(
                $"The unit is {written.Text}, and the scenario has no calendar to say how long a period is.",
                "Add one."
            );
        }

        return own is { Dimension: not Dimension.Unknown } || !Suits(measure, term)
            ? Refusal(written, wanted)
            : Unchecked(measure, term, written);
    }

    /// <summary>Words that are not understood are passed over, unless they mention a unit that is not the field's.</summary>
    private Conversion AsTheyAre(WrittenUnit written, string wanted)
    {
        string[] terms = wanted.Split('/');
        bool Agrees(Measure measure, string term) =>
            OwnMeasure(term) is { Dimension: not Dimension.Unknown } own
                ? measure.IsSameAs(own) || (measure.Dimension == Dimension.Multiple && measure.Size == own.Scale)
                : IsLabelled(term) && Suits(measure, term);

        if (written.Mentioned.Any(measure => measure.Dimension == Dimension.RunningTotal))
        {
            return Conversion.Refused(
                $"\"{written.Text}\" reads as a running total.",
                "Give each row its own figure, and leave that word out."
            );
        }

        return written.Mentioned.All(measure => terms.Any(term => Agrees(measure, term)))
            ? Conversion.Doubted(
                $"\"{written.Text}\" is no unit that is known here, so the figures were taken as they are."
            )
            : Conversion.Refused(
                $"The unit \"{written.Text}\" is only partly understood, and the scenario counts this in {Describe(wanted)}.",
                "Write a unit alone, as in (m3) or (kb/d). If the words are no unit, leave them out."
            );
    }

    private Conversion Unchecked(Measure measure, string term, WrittenUnit written)
    {
        (Measure first, string text) = _firstSeen[term] = _firstSeen.GetValueOrDefault(term, (measure, written.Text));
        return first.IsSameAs(measure)
            ? Conversion.Doubted(
                labels?.GetValueOrDefault(term) is string label
                    ? $"{written.Text} cannot be compared with the scenario's \"{label}\", so the figures were taken as they are."
                    : $"The scenario has no units.{term} to compare {written.Text} with, so the figures were taken as they are."
            )
            : Conversion.Refused(
                $"Some figures are in {text}, and these in {written.Text}.",
                $"Write them all alike, or give the scenario a units.{term} to convert them into."
            );
    }

    private bool Suits(Measure measure, string term) =>
        measure.Dimension == OwnMeasure(term)?.Dimension
        || term switch
        {
            FieldUnits.Quantity => measure.IsOfGoods || measure.Dimension == Dimension.Multiple,
            FieldUnits.Periods => measure.Dimension == Dimension.Time,
            "money" => measure.Dimension is Dimension.Money or Dimension.Multiple,
            "distance" => measure.Dimension == Dimension.Length,
            _ => false,
        };

    private Measure? OwnMeasure(string term) =>
        term switch
        {
            FieldUnits.Periods => calendar is null ? null : new(Dimension.Time, calendar.MeanSeconds / SecondsPerDay),
            FieldUnits.Ratio => new(Dimension.Share, 1),
            _ when IsLabelled(term) => labels?.GetValueOrDefault(term) is string label
                ? UnitSpelling.Parse(label).Amount
                : null,
            _ => UnitSpelling.Parse(term).Amount,
        };

    private string Describe(string wanted) =>
        string.Join(
            " per ",
            wanted
                .Split('/')
                .Select(
                    (term, index) =>
                        IsLabelled(term) ? labels?.GetValueOrDefault(term) ?? $"its own unit of {term}"
                        : term == FieldUnits.Ratio ? "plain multiples"
                        : (term, index) is (FieldUnits.Periods, 0) ? "periods"
                        : term
                )
        );

    private Conversion Refusal(WrittenUnit written, string wanted) =>
        Conversion.Refused(
            $"The unit {written.Text} cannot be converted: the scenario counts this in {Describe(wanted)}.",
            written.Amount switch
            {
                { Name: "gallons" } => "Say which gallons, as in US gal or UK gal.",
                { Name: "tons" } => "Say which tons: tonnes, short tons or long tons.",
                { Name: "ml" } => "Write megalitres if those are meant. If the letters are no unit, leave them out.",
                { Name: "reversed" } => "Write south and west as negative degrees, and leave the letter out.",
                { Name: "mb" } => "Write kb for a thousand barrels, or MMbbl for a million.",
                _ => "Convert the figures, and name the scenario's unit or none.",
            }
        );
}
