using Forecast.Adapter.Tables;

namespace Forecast.Adapter.Measures;

/// <summary>What to do with figures in some unit.</summary>
/// <param name="Factor">Multiplies them.</param>
/// <param name="Fault">Why they cannot be used.</param>
/// <param name="Doubt">What could not be checked.</param>
internal sealed record Conversion(double Factor, CellFault? Fault = null, string? Doubt = null)
{
    public static Conversion None { get; } = new(1);

    /// <summary>The unit that results, in words.</summary>
    public string Into { get; init; } = "";

    public static Conversion Refused(string problem, string fix) => new(1, new CellFault(problem, fix));

    public static Conversion Doubted(string doubt) => new(1, Doubt: doubt);

    /// <summary>Rounds off the last bits, so that 1.1 kt is 1,100 t exactly.</summary>
    public double Apply(double figure) => Factor == 1 ? figure : NumberReader.To15Digits(Factor * figure);

    public Conversion Over(Conversion per) =>
        new(NumberReader.To15Digits(Factor / per.Factor), Fault ?? per.Fault, Doubt ?? per.Doubt);

    /// <summary>What a person should be told, if anything.</summary>
    public string? Note(WrittenUnit written) =>
        Doubt
        ?? (
            Factor == 1
                ? null
                : FormattableString.Invariant(
                    $"The figures were converted from {written.Text} into {Into}, by a factor of {Factor:0.#########}."
                )
        );
}
