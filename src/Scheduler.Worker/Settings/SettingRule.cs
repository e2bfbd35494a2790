using System.Globalization;
using Optimizer.Files;
using Scheduler.Replanning.Networks;

namespace Scheduler.Worker.Settings;

/// <summary>What the text of a setting must be.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal abstract class SettingRuleAttribute : Attribute
{
    /// <summary>What is wrong with a text and how to mend it; null if it keeps the rule.</summary>
    public abstract (string Problem, string Fix)? FaultOf(string text);
}

/// <summary>A number in a range, both ends included. A whole one is bound as a double too, so that 1e3 reads.</summary>
internal sealed class NumberAttribute(double least, double most) : SettingRuleAttribute
{
    public bool Whole { get; init; }

    public override (string Problem, string Fix)? FaultOf(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (isNumber && value >= least && value <= most && (!Whole || double.IsInteger(value)))
        {
            return null;
        }

        string what = Whole ? "a whole number" : "one";
        return (
            "This is not a usable number.",
            string.Create(CultureInfo.InvariantCulture, $"Give {what} from {least:0.######} to {most:0}.")
        );
    }
}

/// <summary>Money, or a percentage.</summary>
internal sealed class ChurnPriceAttribute : SettingRuleAttribute
{
    public override (string Problem, string Fix)? FaultOf(string text) =>
        ChurnPrice.Parse(text) is null ? ("This is not a usable number.", $"Give {ChurnPrice.Wanted}.") : null;
}

/// <summary>One of the words that a static property lists.</summary>
internal sealed class OneOfAttribute(Type owner, string property) : SettingRuleAttribute
{
    public override (string Problem, string Fix)? FaultOf(string text)
    {
        var choices = (IReadOnlyList<string>)owner.GetProperty(property)!.GetValue(null)!;
        return choices.Contains(text) ? null : ("There is no such choice.", Spelling.Advice(text, choices));
    }
}
