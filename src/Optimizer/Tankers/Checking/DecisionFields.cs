namespace Optimizer.Tankers.Checking;

/// <summary>Checks the ids, periods and amounts that a decision of any sort has.</summary>
internal sealed class DecisionFields(int periods, Findings findings)
{
    public T? Find<T>(Dictionary<string, T> known, string id, string what, int period)
        where T : class
    {
        if (!known.TryGetValue(id, out T? item))
        {
            findings.AddViolation("unknown-id", id, period, 1, $"The scenario has no such {what}.");
        }

        return item;
    }

    /// <summary>The option that is named, or else the only one.</summary>
    public T? Chosen<T>(Dictionary<string, T> options, string? id, string what, string place, int period)
        where T : class
    {
        T? chosen =
            id is not null ? options.GetValueOrDefault(id)
            : options.Count == 1 ? options.Values.Single()
            : null;
        if (chosen is null)
        {
            string wrong = id is null ? $"No {what} is named" : $"{id} is no {what} on this route";
            findings.AddViolation(
                what,
                place,
                period,
                1,
                $"{wrong}. It must be one of: {string.Join(", ", options.Keys)}."
            );
        }

        return chosen;
    }

    public bool InHorizon(string place, int period)
    {
        double outside = Math.Max(1.0 - period, (double)period - periods);
        if (outside > 0)
        {
            findings.AddViolation("horizon", place, period, outside, $"The horizon runs from period 1 to {periods}.");
        }

        return outside <= 0;
    }

    public bool IsAmount(string place, int period, double amount, string what)
    {
        bool valid = amount >= 0 && double.IsFinite(amount);
        if (!valid)
        {
            findings.AddViolation(
                "negative",
                place,
                period,
                Math.Abs(amount),
                $"The {what} is {amount}, but must be 0 or more."
            );
        }

        return valid;
    }
}
