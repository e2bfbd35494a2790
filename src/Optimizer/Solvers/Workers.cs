namespace Optimizer.Solvers;

/// <summary>Spreads independent items over threads.</summary>
internal static class Workers
{
    /// <summary>
    /// Calls <paramref name="body"/> with (item, worker) for every item. No two calls at once share a worker number.
    /// </summary>
    public static void For(int items, int threads, Action<int, int> body)
    {
        if (Math.Min(items, threads) <= 1)
        {
            for (int item = 0; item < items; item++)
            {
                body(item, 0);
            }
        }
        else
        {
            InParallel(items, Math.Min(items, threads), body);
        }
    }

    /// <summary>As <see cref="For"/>, for items that can fail. None is begun after one has, and the result is then false.</summary>
    public static bool All(int items, int threads, Func<int, int, bool> body)
    {
        bool failed = false;
        For(items, threads, (item, worker) =>
        {
            if (!Volatile.Read(ref failed) && !body(item, worker))
            {
                Volatile.Write(ref failed, true);
            }
        });
        return !failed;
    }

    private static void InParallel(int items, int workers, Action<int, int> body)
    {
        int next = -1;
        Parallel.For(0, workers, worker =>
        {
            for (int item = Interlocked.Increment(ref next); item < items; item = Interlocked.Increment(ref next))
            {
                body(item, worker);
            }
        });
    }
}
