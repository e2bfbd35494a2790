using System.Globalization;
using Optimizer;
using Optimizer.Files;

namespace Scheduler.Replanning.Networks;

/// <summary>The price of changing a draft: money, or a share of what a sailing or a visit typically costs.</summary>
internal readonly record struct ChurnPrice(double Amount, bool IsPercent = false)
{
    /// <summary>What <see cref="Parse"/> takes, in words.</summary>
    public const string Wanted = "an amount of money, 0 or more, or a share of a typical sailing or visit such as 10%";

    private const double MostPercent = 1_000;

    /// <summary>Null unless the text is such as <c>25</c> or <c>10%</c>.</summary>
    public static ChurnPrice? Parse(string text)
    {
        bool isPercent = text.TrimEnd().EndsWith('%');
        ReadOnlySpan<char> number = isPercent ? text.AsSpan().TrimEnd()[..^1] : text;
        return
            double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount)
            && amount >= 0
            && amount <= (isPercent ? MostPercent : InputLimits.Money)
            ? new ChurnPrice(amount, isPercent)
            : null;
    }

    public static ChurnPrice Of(SolveOptions options) =>
        options.ChurnPercent > 0 ? new(options.ChurnPercent, IsPercent: true) : new(options.ChurnCost);

    public SolveOptions In(SolveOptions options) =>
        options with
        {
            ChurnCost = IsPercent ? 0 : Amount,
            ChurnPercent = IsPercent ? Amount : 0,
        };
}
