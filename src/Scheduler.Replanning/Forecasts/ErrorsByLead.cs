namespace Scheduler.Replanning.Forecasts;

/// <summary>How far the corrected forecasts of past plans missed, over 1, 2, 3… periods together.</summary>
/// <param name="leads">The most periods.</param>
/// <param name="memory">The weight left to an error when the next span comes.</param>
internal sealed class ErrorsByLead(int leads, double memory)
{
    private readonly double[] _squares = new double[leads];
    private readonly double[] _revisions = new double[leads];
    private readonly double[] _weights = new double[leads];
    private readonly List<Origin> _open = [];

    /// <summary>Begins to follow a forecast that is made at a moment.</summary>
    /// <param name="moment">The moment.</param>
    /// <param name="forecast">What it says of each period, with its correction.</param>
    /// <param name="revision">By how much each period's figure was revised after that.</param>
    public void Open(double moment, Func<int, double> forecast, Func<int, double> revision) =>
        _open.Add(new Origin(moment, forecast, revision));

    /// <summary>
    /// Compares each open forecast with the next span. A forecast is dropped at a gap between spans, or past the last
    /// lead.
    /// </summary>
    public void Add(UseSpan span)
    {
        _open.RemoveAll(origin => origin.Until != span.From || Math.Round(span.To - origin.Moment) > leads);
        for (int lead = 0; lead < leads; lead++)
        {
            _squares[lead] *= memory;
            _revisions[lead] *= memory;
            _weights[lead] *= memory;
        }

        foreach (Origin origin in _open)
        {
            origin.Error += span.Used - span.Sum(origin.Forecast);
            origin.Revised += span.Sum(origin.Revision);
            origin.Until = span.To;

            // Totals from successive origins overlap, and are far from independent. So each is weighted by the share of
            // its length that the newest span makes up.
            double length = span.To - origin.Moment;
            int lead = Math.Max(1, (int)Math.Round(length)) - 1;
            _weights[lead] += span.Length / length;
            _squares[lead] += span.Length / length * origin.Error * origin.Error;
            _revisions[lead] += span.Length / length * origin.Revised * origin.Revised;
        }
    }

    /// <summary>
    /// The model's variance at each lead, shrunk towards the measured one. The result never falls as the lead grows.
    /// </summary>
    /// <remarks>
    /// The model sees only each period's last forecast, but a plan also suffers the revisions that come after it. Their
    /// variance is added, up to the measured error, since the correction may have anticipated them.
    /// </remarks>
    public double[] Blend(double[] modelled)
    {
        double[] blended = new double[modelled.Length];
        double ratio = 1;
        for (int lead = 0; lead < modelled.Length; lead++)
        {
            // Where nothing was measured, the model is taken to be as wrong as at the last lead at which something was.
            if (lead < leads && _weights[lead] > 0)
            {
                double expected = modelled[lead] + (Math.Min(_revisions[lead], _squares[lead]) / _weights[lead]);
                ratio =
                    (_squares[lead] + (LearningTuning.ModelWeight * expected))
                    / (_weights[lead] + LearningTuning.ModelWeight)
                    / modelled[lead];
            }

            blended[lead] = Math.Max(ratio * modelled[lead], lead == 0 ? 0 : blended[lead - 1]);
        }

        return blended;
    }

    private sealed class Origin(double moment, Func<int, double> forecast, Func<int, double> revision)
    {
        public double Moment { get; } = moment;

        public Func<int, double> Forecast => forecast;

        public Func<int, double> Revision => revision;

        public double Revised { get; set; }

        public double Until { get; set; } = moment;

        public double Error { get; set; }
    }
}
