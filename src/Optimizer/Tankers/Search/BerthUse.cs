using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>The part of a <see cref="LadenSchedule"/> that counts the tankers at each harbour's berths.</summary>
/// <remarks>
/// The tankers that are already at sea take their berths first. Only they may be too many, which is a soft violation.
/// It is a struct so that the schedule's hot loops reach it with no further indirection.
/// </remarks>
internal readonly struct BerthUse(SearchSpace space, UndoLog log)
{
    private readonly double[] _state = log.Values;
    private readonly int _periods = space.Periods;

    /// <summary>Negative where the schedule sends too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Free(int harbour, int period) =>
        Math.Max(0, LeftForSchedule((harbour * _periods) + period))
        - (int)_state[space.ArrivalsAt + (harbour * _periods) + period];

    /// <inheritdoc cref="LadenSchedule.HasArrivals"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasArrivals(int harbour, int period) =>
        period >= _periods || (period >= 0 && _state[space.ArrivalsAt + (harbour * _periods) + period] > 0);

    /// <summary>Charges for the tankers at sea that find no berth, at each harbour where some may wait.</summary>
    public void Begin()
    {
        foreach (int harbour in space.Network.WaitingCargoes.Select(waiting => waiting.Harbour).Distinct())
        {
            ChargeExcess(space.Berths.Skip(harbour * _periods).Take(_periods).Sum(left => Math.Max(0, -left)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScheduled(int harbour, int period, int tankers) =>
        log.Add(space.ArrivalsAt + (harbour * _periods) + period, tankers);

    /// <summary>Counts tankers at sea whose wait moves their discharge into a period; negative for out of it.</summary>
    public void AddWaiting(int harbour, int period, int tankers)
    {
        int cell = (harbour * _periods) + period,
            excess = Math.Max(0, -LeftForSchedule(cell));
        log.Add(space.MovedAt + cell, tankers);
        ChargeExcess(Math.Max(0, -LeftForSchedule(cell)) - excess);
    }

    private void ChargeExcess(int added)
    {
        log.Add(IncrementalFlow.ValueEntry, space.Penalties.Berth * added);
        log.Add(IncrementalFlow.SoftViolationEntry, added);
    }

    /// <summary>The berths that the tankers at sea leave; negative where they are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LeftForSchedule(int cell) => space.Berths[cell] - (int)_state[space.MovedAt + cell];
}
