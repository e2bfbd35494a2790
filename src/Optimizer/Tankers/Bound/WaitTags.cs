namespace Optimizer.Tankers.Bound;

/// <summary>Numbers each wait of each waiting cargo, after all sailings.</summary>
internal readonly struct WaitTags(Sailings sailings)
{
    private readonly int _first = sailings.Count;
    private readonly int _waitingCargoes = sailings.Network.WaitingCargoes.Count;

    public int Of(int waitingCargo, int wait) => _first + (wait * _waitingCargoes) + waitingCargo;

    public bool IsWait(int tag) => tag >= _first;

    public (int Wait, int WaitingCargo) Read(int tag) => Math.DivRem(tag - _first, _waitingCargoes);
}
