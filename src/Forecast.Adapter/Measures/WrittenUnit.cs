namespace Forecast.Adapter.Measures;

/// <summary>What a unit measures.</summary>
internal enum Dimension
{
    /// <summary>A word that is no unit known here.</summary>
    Unknown,

    /// <summary>A multiple of whatever is being counted, such as "thousands".</summary>
    Multiple,

    Share,
    Volume,
    Mass,

    /// <summary>An amount of goods that only converts to itself, such as pallets, or gallons of no stated country.</summary>
    Goods,

    /// <summary>A sum of all rows so far, such as "year to date".</summary>
    RunningTotal,

    Money,
    Length,
    Time,
    Angle,
}

/// <summary>One unit with no "per" in it.</summary>
/// <param name="Dimension">What it measures.</param>
/// <param name="Size">In litres, kilograms, metres or days; otherwise in ones.</param>
/// <param name="Name">The currency, or the word of a unit that only converts to itself.</param>
/// <param name="Scale">The power of ten in its name: 1,000 for kt.</param>
internal sealed record Measure(Dimension Dimension, double Size, string Name = "", double Scale = 1)
{
    public bool IsOfGoods => Dimension is Dimension.Volume or Dimension.Mass or Dimension.Goods;

    public bool ConvertsTo(Measure other) => (Dimension, Name) == (other.Dimension, other.Name);

    public bool IsSameAs(Measure other) => ConvertsTo(other) && Size == other.Size;

    public Measure Times(double scale) => this with { Size = Size * scale, Scale = Scale * scale };
}

/// <summary>A unit as a person wrote it, such as kb/d.</summary>
/// <param name="Text">The words.</param>
/// <param name="Amount">What stands before any "per"; null in "per day".</param>
/// <param name="Per">What stands after each.</param>
internal sealed record WrittenUnit(string Text, Measure? Amount, IReadOnlyList<Measure> Per)
{
    public bool IsUnderstood => Amount?.Dimension != Dimension.Unknown;

    /// <summary>The units among the words of a text that is not understood as a whole, as in "m3 per working day".</summary>
    public IReadOnlyList<Measure> Mentioned { get; init; } = [];

    /// <summary>Whether it says nothing of units, as "revised" does.</summary>
    public bool IsRemark => !IsUnderstood && Mentioned.Count == 0;

    /// <summary>The time of a rate; null for an amount.</summary>
    public Measure? RateTime => Per.FirstOrDefault(measure => measure.Dimension == Dimension.Time);

    /// <summary>This unit with the "per" of a heading, where it has none: $ under "price ($/t)" is $/t.</summary>
    public WrittenUnit Under(WrittenUnit? heading) =>
        Per.Count > 0 || heading is not { Per.Count: > 0 } ? this
        : heading.Amount == Amount ? heading
        : this with { Text = $"{Text} ({heading.Text})", Per = heading.Per };
}
