using System.Runtime.CompilerServices;

namespace Optimizer.Solvers;

/// <summary>
/// A small, fast random source whose sequence no runtime update can change, so that stored cycles replay.
/// </summary>
internal sealed class SplitMix(int seed, int stream)
{
    /// <summary>SplitMix64's increment: 2⁶⁴ divided by the golden ratio.</summary>
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>Uniform from 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextSeed() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform from 0 up to, but not including, <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)(NextDouble() * count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => NextDouble() < probability;

    /// <summary>Any 64 bits, such as for <see cref="Restart"/> of another source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextSeed() => Mix(_state += Increment);

    /// <summary>Begins the sequence that this seed names, whatever was drawn before.</summary>
    public void Restart(ulong newSeed) => _state = newSeed;

    /// <summary>Scrambles the bits, and never gives the same for two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
