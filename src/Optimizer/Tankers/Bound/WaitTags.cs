namespace Optimizer.Tankers.Bound;

/// <summary>Numbers each wait of each anchorage, after all sailings.</summary>
internal readonly struct WaitTags(Sailings sailings)
{
    private readonly int _first = sailings.Count;
    private readonly int _anchorages = sailings.Network.Anchorages.Count;

    public int Of(int anchorage, int wait) => _first + (wait * _anchorages) + anchorage;

    public bool IsWait(int tag) => tag >= _first;

    public (int Wait, int Anchorage) Read(int tag) => Math.DivRem(tag - _first, _anchorages);
}
