using Optimizer.Files;

namespace Forecast.Adapter.Measures;

/// <summary>The words and abbreviations for units in the bulk trades, in lower case and without spaces.</summary>
internal static class UnitWords
{
    // All are exact, by definition.
    private const double LitresPerUsGallon = 3.785411784;
    private const double LitresPerBarrel = 42 * LitresPerUsGallon;
    private const double LitresPerCubicFoot = 28.316846592;
    private const double KilogramsPerPound = 0.45359237;
    private const double Thousand = 1e3;
    private const double Million = 1e6;

    // These may stand beside a unit, and leave its size as it is.
    private static readonly string[] Fillers =
    [
        "of",
        "x",
        "avg",
        "average",
        "net",
        "gross",
        "payload",
        "sailing",
        "fob",
        "cif",
        "cfr",
        "dap",
        "tce",
    ];

    private static readonly Measure Barrel = new(Dimension.Volume, LitresPerBarrel);
    private static readonly Measure CubicMetre = new(Dimension.Volume, 1000);
    private static readonly Measure Litre = new(Dimension.Volume, 1);
    private static readonly Measure Tonne = new(Dimension.Mass, 1000);

    /// <summary>Words that multiply the unit beside them.</summary>
    private static Dictionary<string, double> Scales { get; } =
        ByWord<double>(
            (Thousand, "thousand thousands thous k 000 000s 1000 1000s 1,000 1,000s tsd 10^3"),
            (Million, "million millions mn mio mln 10^6")
        );

    /// <summary>Words that stand for a unit and a "per".</summary>
    public static Dictionary<string, string> Rates { get; } =
        ByWord(
            ("bbl / day", "bpd bopd bbld"),
            ("kb / day", "kbd kbpd kbopd"),
            ("mb / day", "mbd mbpd mbopd"),
            ("mmbbl / day", "mmbd mmbpd mmbopd"),
            ("t / day", "tpd mtpd"),
            ("kt / day", "ktpd ktd"),
            ("t / year", "tpa tpy"),
            ("kt / year", "ktpa"),
            ("t / h", "tph"),
            ("l / day", "lpd"),
            ("gal / day", "gpd"),
            ("km / h", "kph kmh"),
            ("mi / h", "mph"),
            ("nm / h", "knot knots kn kts"),
            ("/ h", "hourly"),
            ("/ day", "daily"),
            ("/ week", "weekly"),
            ("/ month", "monthly")
        );

    /// <summary>Letters that are a unit only before a stroke, as in b/d.</summary>
    public static Dictionary<string, string> LettersOfRates { get; } =
        ByWord(("bbl", "b"), ("cents", "c ct"), ("pence", "p"));

    private static Dictionary<string, Measure> Measures { get; } =
        ByWord([
            (new(Dimension.Share, 0.01), "% percent pct percentage %full percentfull %capacity percentcapacity"),
            (Litre, "l ltr ltrs lt litre litres liter liters"),
            (new(Dimension.Volume, 100), "hl hectolitres hectoliters"),
            (Litre.Times(Thousand), "kl kilolitres kiloliters"),
            (Litre.Times(Million), "megalitres megaliters"),
            (new(Dimension.Volume, LitresPerCubicFoot), "ft3 cuft cubicfeet"),
            (CubicMetre, "m3 cbm cubicmetre cubicmetres cubicmeter cubicmeters"),
            (CubicMetre.Times(Thousand), "e3m3"),
            (CubicMetre.Times(Million), "e6m3"),
            (Barrel, "bbl bbls barrel barrels"),
            (Barrel.Times(Thousand), "kb kbbl kbbls"),
            (Barrel.Times(Million), "mmb mmbbl mmbbls"),
            (new(Dimension.Volume, LitresPerUsGallon), "usg usgal usgallons"),
            (new(Dimension.Volume, 4.54609), "ukgal ukgallons impgal imperialgallons"),
            (new(Dimension.Mass, 1), "kg kgs kilos kilogram kilograms"),
            (Tonne, "t mt te dwt tonne tonnes metricton metrictons metrictonne metrictonnes"),
            (Tonne.Times(Thousand), "kt kmt kdwt kilotonne kilotonnes"),
            (Tonne.Times(Million), "megatonne megatonnes"),
            (new(Dimension.Mass, KilogramsPerPound), "lb lbs"),
            (new(Dimension.Mass, 2000 * KilogramsPerPound), "shortton shorttons"),
            (new(Dimension.Mass, 2240 * KilogramsPerPound), "longton longtons"),
            // Each of these has two sizes in common use. The M of mb is a thousand in America, and a million elsewhere.
            (Goods("gallons"), "gal gals gallon gallons"),
            (Goods("tons"), "ton tons"),
            (Goods("mb"), "mb mbbl mbbls"),
            (Goods("ml"), "ml"),
            (Goods("cwt"), "cwt"),
            (Goods("mcf"), "mcf"),
            (Goods("bushels"), "bushel bushels"),
            // These are no volume or weight that could be converted.
            (Goods("therms"), "therm therms"),
            (Goods("GJ"), "gj"),
            (Goods("kWh"), "kwh"),
            (Goods("kWh").Times(Thousand), "mwh"),
            (Goods("kWh").Times(Million), "gwh"),
            (Goods("MMBtu"), "mmbtu"),
            (Goods("Nm3"), "nm3"),
            (Goods("Sm3"), "sm3 scm"),
            (Goods("pallets"), "pallet pallets"),
            (Goods("drums"), "drum drums"),
            (Goods("pieces"), "pcs pieces"),
            (new(Dimension.Length, 0.001), "mm millimetres millimeters"),
            (new(Dimension.Length, 0.01), "cm centimetres centimeters"),
            (new(Dimension.Length, 0.0254), "in inch inches"),
            (new(Dimension.Length, 0.3048), "ft feet"),
            (new(Dimension.Length, 1), "m metre metres meter meters"),
            (new(Dimension.Length, 1000), "km kilometre kilometres kilometer kilometers"),
            (new(Dimension.Length, 1609.344), "mi mile miles statute statutemiles"),
            (new(Dimension.Length, 1852), "nm nmi nautical nauticalmile nauticalmiles"),
            (new(Dimension.Time, 1.0 / 86_400), "sec secs second seconds"),
            (new(Dimension.Time, 1.0 / 1440), "min mins minute minutes"),
            (new(Dimension.Time, 1.0 / 24), "h hr hrs hour hours"),
            (new(Dimension.Time, 1), "d day days calendarday"),
            (new(Dimension.Time, 7), "wk wks week weeks"),
            (new(Dimension.Time, PeriodCalendar.DaysPerMonth), "mo month months"),
            (new(Dimension.Time, 12 * PeriodCalendar.DaysPerMonth), "yr year years annum"),
            (new(Dimension.Angle, 1), "° deg degrees °n °e"),
            (new(Dimension.Angle, 1, "reversed"), "°s °w degw degreessouth degreeswest"),
            (new(Dimension.Money, 0.01, "GBP"), "pence"),
            (new(Dimension.Money, 1, "cents"), "cents ¢"),
            .. Currency("USD", "usd $ us$ dollars"),
            .. Currency("EUR", "eur € euro euros"),
            .. Currency("GBP", "gbp £"),
            .. "AED AUD BRL CAD CHF CNY DKK INR JPY KRW NOK PLN SAR SEK SGD ZAR"
                .Split(' ')
                .SelectMany(code => Currency(code, code.ToLowerInvariant())),
        ]);

    /// <summary>The unit that some words name together, such as "thousand metric tons"; null if they name none.</summary>
    public static Measure? MeasureOf(IEnumerable<string> written)
    {
        ILookup<bool, string> words = written.Where(word => !Fillers.Contains(word)).ToLookup(Scales.ContainsKey);
        double scale = words[true].Aggregate(1.0, (product, word) => product * Scales[word]);
        return words[false].Any() ? Measures.GetValueOrDefault(string.Concat(words[false]))?.Times(scale)
            : scale > 1 ? new Measure(Dimension.Multiple, 1).Times(scale)
            : null;
    }

    private static Measure Goods(string name) => new(Dimension.Goods, 1, name);

    private static (Measure, string)[] Currency(string code, string words)
    {
        var one = new Measure(Dimension.Money, 1, code);
        string Each(Func<string, string> spell) => string.Join(' ', words.Split(' ').Select(spell));
        return
        [
            (one, words),
            (one.Times(Thousand), Each(word => $"k{word}")),
            (one.Times(Million), Each(word => $"m{word} mm{word} {word}m {word}mm")),
        ];
    }

    private static Dictionary<string, T> ByWord<T>(params (T Meaning, string Words)[] entries) =>
        entries.SelectMany(entry => entry.Words.Split(' '), (entry, word) => (word, entry.Meaning)).ToDictionary();
}
