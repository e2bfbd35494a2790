using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Optimizer.Lagrangian;

/// <summary>The two inner loops of the dynamic programmes. Each has a scalar version with identical results.</summary>
internal static class MinPlus
{
    /// <summary>target[i] = min(target[i], source[i] + cost), in rising order of i.</summary>
    /// <remarks>
    /// The source may be the target's own memory from at least one vector earlier, which lets an item be taken again
    /// and again.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(Span<double> target, ReadOnlySpan<double> source, double cost)
    {
        int last = target.Length - Vector<double>.Count;
        if (!Vector.IsHardwareAccelerated || last < 0)
        {
            RelaxScalar(target, source, cost);
            return;
        }

        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source[..target.Length]);
        var costs = new Vector<double>(cost);
        for (nuint at = 0; at < (nuint)last; at += (nuint)Vector<double>.Count)
        {
            Vector
                .MinNative(Vector.LoadUnsafe(ref to, at), Vector.LoadUnsafe(ref from, at) + costs)
                .StoreUnsafe(ref to, at);
        }

        // The last vector overlaps its neighbour, which is harmless because a minimum taken twice is the same.
        Vector
            .MinNative(Vector.LoadUnsafe(ref to, (nuint)last), Vector.LoadUnsafe(ref from, (nuint)last) + costs)
            .StoreUnsafe(ref to, (nuint)last);
    }

    /// <summary>As <see cref="Relax"/>, and right at any overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RelaxScalar(Span<double> target, ReadOnlySpan<double> source, double cost)
    {
        for (int at = 0; at < target.Length; at++)
        {
            target[at] = double.MinNative(target[at], source[at] + cost);
        }
    }

    /// <summary>target[i] += start + slope · i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLine(Span<double> target, double start, double slope)
    {
        int at = 0;
        if (Vector.IsHardwareAccelerated)
        {
            ref double to = ref MemoryMarshal.GetReference(target);
            Vector<double> index = Vector<double>.Indices,
                stride = new(Vector<double>.Count),
                starts = new(start),
                slopes = new(slope);
            for (; at <= target.Length - Vector<double>.Count; at += Vector<double>.Count)
            {
                (Vector.LoadUnsafe(ref to, (nuint)at) + (starts + (slopes * index))).StoreUnsafe(ref to, (nuint)at);
                index += stride;
            }
        }

        AddLineScalar(target, start, slope, at);
    }

    /// <summary>As <see cref="AddLine"/>, for the elements from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddLineScalar(Span<double> target, double start, double slope, int first = 0)
    {
        for (int at = first; at < target.Length; at++)
        {
            target[at] += start + (slope * at);
        }
    }
}
