namespace Scheduler.Replanning.Forecasts;

/// <summary>What a site really used between two moments. A moment is an absolute period and the share of it gone by.</summary>
internal sealed record UseSpan(double From, double To, double Used)
{
    /// <summary>Whether the tank was then empty, so that more may have been wanted.</summary>
    public bool RanEmpty { get; init; }

    public double Length => To - From;

    public double Middle => (From + To) / 2;

    /// <summary>The periods that it touches, with the share of each that it covers.</summary>
    public (int Period, double Share)[] Parts { get; } =
    [
        .. Enumerable
            .Range((int)From, (int)Math.Ceiling(To) - (int)From)
            .Select(period => (period, Math.Min(To, period + 1) - Math.Max(From, period))),
    ];

    /// <summary>
    /// Sums a quantity per period over the span, each period weighted by the share that the span covers.
    /// </summary>
    public double Sum(Func<int, double> inPeriod)
    {
        double sum = 0;
        foreach ((int period, double share) in Parts)
        {
            sum += share * inPeriod(period);
        }

        return sum;
    }

    /// <summary>This span and the one that follows it, as one.</summary>
    public UseSpan Joined(UseSpan next) => new(From, next.To, Used + next.Used) { RanEmpty = next.RanEmpty };
}
