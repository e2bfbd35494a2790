using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// The order in which a recreate takes the unserved cargoes: by a random rule, with noise in each key.
/// </summary>
internal sealed class InsertionOrder(VoyageModel model, SplitMix random, VoyageSearchTuning tuning)
{
    private readonly int[] _cargoes = new int[model.Cargoes.Length];
    private readonly double[] _keys = new double[model.Cargoes.Length];

    private enum Rule
    {
        LargestFirst,
        DeliveriesFirst,
        EarliestDeadlineFirst,
        FewestPartnersFirst,

        /// <summary>This and every later number.</summary>
        Shuffled,
    }

    /// <summary>The unserved cargoes that have a partner. The span is valid until the next draw.</summary>
    public ReadOnlySpan<int> Draw(VoyageSchedule schedule)
    {
        var rule = (Rule)random.Next((int)Rule.Shuffled + tuning.ShuffledOrderWeight);
        int count = 0;
        for (int index = 0; index < _cargoes.Length; index++)
        {
            if (schedule.Unserved[index] > VoyageModel.NegligibleTonnes && model.Partners[index].Length > 0)
            {
                IndexedCargo cargo = model.Cargoes[index];
                double noise = random.NextDouble();
                _cargoes[count] = index;
                _keys[count++] = rule switch
                {
                    Rule.LargestFirst => -schedule.Unserved[index] * (1 + noise),
                    Rule.DeliveriesFirst => noise + cargo.Sign,
                    Rule.EarliestDeadlineFirst => cargo.Latest + (noise * (cargo.Latest - cargo.Earliest + 1)),
                    Rule.FewestPartnersFirst => model.Partners[index].Length + noise,
                    _ => noise,
                };
            }
        }

        _keys.AsSpan(0, count).Sort(_cargoes.AsSpan(0, count));
        return _cargoes.AsSpan(0, count);
    }
}
