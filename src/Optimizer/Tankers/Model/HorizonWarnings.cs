namespace Optimizer.Tankers;

/// <summary>Warns where a rolling horizon is too short to see a tanker go and come back.</summary>
internal static class HorizonWarnings
{
    // So many harbours that are out of reach get a warning of their own.
    private const int MostNamed = 5;

    public static IEnumerable<string> For(Network network)
    {
        (string Id, long Out, long Round)[] tooFar =
        [
            .. Enumerable
                .Range(0, network.Harbours.Length)
                .SelectMany(harbour => ShortestTrip(network, harbour))
                .Where(trip => trip.Round > network.Periods || trip.Out >= network.Periods)
                .OrderByDescending(trip => trip.Round),
        ];
        if (tooFar.Length == 0)
        {
            yield break;
        }

        string others =
            tooFar.Length > 1
                ? FormattableString.Invariant($" and to {tooFar.Length - 1} other harbour(s)")
                : string.Empty;
        yield return FormattableString.Invariant(
            $"The horizon of {network.Periods} periods is shorter than a round trip to {tooFar[0].Id} ({tooFar[0].Round} periods){others}. Set periods above {tooFar[0].Round}."
        );
        foreach ((string id, _, _) in tooFar.Where(trip => trip.Out >= network.Periods).Take(MostNamed))
        {
            yield return $"No tanker can reach {id} within the horizon, so none is ever sent there.";
        }
    }

    private static IEnumerable<(string Id, long Out, long Round)> ShortestTrip(Network network, int harbour)
    {
        IEnumerable<Lane> inbound = network.LanesTo[harbour].Select(lane => network.Lanes[lane]);
        int[] outward = [.. inbound.Where(lane => lane.Laden).Select(lane => lane.Lead)];
        if (outward.Length > 0)
        {
            IEnumerable<Lane> outbound = network.LanesFrom[harbour].Select(lane => network.Lanes[lane]);
            long back = outbound.Where(lane => network.IsLoadPort(lane.To)).Min(lane => (int?)lane.Lead) ?? 0;
            yield return (network.Harbours[harbour].Id, outward.Min(), outward.Min() + back);
        }
    }
}
