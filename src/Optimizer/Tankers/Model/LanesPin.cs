namespace Optimizer.Tankers;

/// <summary>A pin on the tankers of several lanes of one route together, in one period.</summary>
/// <param name="Lanes">The lanes, which are laden. There are none where no cargo fits the pin.</param>
/// <param name="Route">Their route.</param>
/// <param name="Period">The period, from 0.</param>
/// <param name="Tankers">How many are asked for.</param>
/// <param name="Reachable">How many of those any plan could send, by <see cref="PinCeilings"/>.</param>
/// <param name="OrMore">Whether more may sail, as they may beside named ships.</param>
internal sealed record LanesPin(Lane[] Lanes, string Route, int Period, int Tankers, int Reachable, bool OrMore)
{
    public double Miss(double sailed) => OrMore ? Math.Max(0, Tankers - sailed) : Math.Abs(sailed - Tankers);
}
