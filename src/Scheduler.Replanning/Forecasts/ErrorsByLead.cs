namespace Scheduler.Replanning.Forecasts;

/// <summary>How far the corrected forecasts of past plans missed, over 1, 2, 3… periods together.</summary>
/// <param name="leads">The most periods.</param>
/// <param name="memory">The weight left to an error when the next span comes.</param>
internal sealed class ErrorsByLead(int leads, double memory)
{
    private readonly double[] _squares = new double[leads];
    private readonly double[] _weights = new double[leads];
    private readonly List<Origin> _open = [];

    /// <summary>Begins to follow a forecast that is made at a moment.</summary>
    /// <param name="moment">The moment.</param>
    /// <param name="forecast">What it says of each period, with its correction.</param>
    public void Open(double moment, Func<int, double> forecast) => _open.Add(new Origin(moment, forecast));

    /// <summary>Holds each open forecast against the next span. A gap before that ends them.</summary>
    public void Add(UseSpan span)
    {
        _open.RemoveAll(origin => origin.Until != span.From || Math.Round(span.To - origin.Moment) > leads);
        for (int lead = 0; lead < leads; lead++)
        {
            _squares[lead] *= memory;
            _weights[lead] *= memory;
        }

        foreach (Origin origin in _open)
        {
            origin.Error += span.Used - span.Sum(origin.Forecast);
            origin.Until = span.To;

            // Errors that overlap are much the same error, so each counts for its newest span only.
            double length = span.To - origin.Moment;
            int lead = Math.Max(1, (int)Math.Round(length)) - 1;
            _weights[lead] += span.Length / length;
            _squares[lead] += span.Length / length * origin.Error * origin.Error;
        }
    }

    /// <summary>A model's variances, drawn towards those that were measured. They never fall with the lead.</summary>
    public double[] Blend(double[] modelled)
    {
        double[] blended = new double[modelled.Length];
        double ratio = 1;
        for (int lead = 0; lead < modelled.Length; lead++)
        {
            // Where nothing was measured, the model is taken to be as wrong as at the last lead at which something was.
            if (lead < leads && _weights[lead] > 0)
            {
                ratio =
                    ((_squares[lead] / modelled[lead]) + LearningTuning.ModelWeight)
                    / (_weights[lead] + LearningTuning.ModelWeight);
            }

            blended[lead] = Math.Max(ratio * modelled[lead], lead == 0 ? 0 : blended[lead - 1]);
        }

        return blended;
    }

    private sealed class Origin(double moment, Func<int, double> forecast)
    {
        public double Moment { get; } = moment;

        public Func<int, double> Forecast => forecast;

        public double Until { get; set; } = moment;

        public double Error { get; set; }
    }
}
