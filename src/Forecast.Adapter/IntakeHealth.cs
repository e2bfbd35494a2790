using System.Collections.Concurrent;
using System.Diagnostics;
using Optimizer.Files;
using Scheduler.Replanning.Operations;

namespace Forecast.Adapter;

/// <summary>What this process's intake has in hand and cannot finish, and what it has rejected.</summary>
internal sealed class IntakeHealth(TimeProvider clock)
{
    /// <summary>The source of a holdup that is a lost connection.</summary>
    public const string Broker = "broker";

    private static readonly TimeSpan StuckAfterFailing = TimeSpan.FromSeconds(3);

    // A store that hangs reports no fault.
    private static readonly TimeSpan StuckAfterSilence = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<Attempt, bool> _underWay = new();
    private readonly ConcurrentDictionary<string, Rejects> _unreported = new();
    private volatile bool _storeIsAway;

    /// <summary>While it is set, no message is taken from the broker.</summary>
    public bool StoreIsAway
    {
        get => _storeIsAway;
        set => _storeIsAway = value;
    }

    /// <summary>The longest holdup of each source that has one.</summary>
    public List<Holdup> Holdups()
    {
        DateTimeOffset now = clock.GetUtcNow();
        return
        [
            .. Stuck()
                .OrderByDescending(attempt => attempt.Age)
                .DistinctBy(attempt => attempt.Source)
                .Select(attempt => new Holdup(
                    attempt.Source,
                    now - attempt.Age,
                    attempt.Cause ?? "The store does not answer.",
                    now
                )),
        ];
    }

    public bool IsStuck(string source) => Stuck().Any(attempt => attempt.Source == source);

    /// <summary>Follows a piece of work, through all its tries, until it is disposed.</summary>
    public Attempt Begin(string source)
    {
        var attempt = new Attempt(this, source);
        _underWay[attempt] = true;
        return attempt;
    }

    public void Rejected(string source, string reason) => Add(new Rejects(source, 1, clock.GetUtcNow(), reason));

    /// <summary>Hands over the rejects since the last report. Those that are not taken are kept for the next.</summary>
    public async Task ReportRejectsAsync(Func<Rejects, Task> report)
    {
        foreach (string source in _unreported.Keys)
        {
            if (_unreported.TryRemove(source, out Rejects? rejects))
            {
                try
                {
                    await report(rejects);
                }
                catch
                {
                    Add(rejects);
                    throw;
                }
            }
        }
    }

    private IEnumerable<Attempt> Stuck() =>
        _underWay
            .Select(entry => entry.Key)
            .Where(attempt => attempt.Age >= (attempt.Cause is null ? StuckAfterSilence : StuckAfterFailing));

    private void Add(Rejects more) =>
        _unreported.AddOrUpdate(more.Source, more, (_, known) =>
            (more.LastAt >= known.LastAt ? more : known) with
            {
                Count = known.Count + more.Count,
            }
        );

    internal sealed class Attempt(IntakeHealth health, string source) : IDisposable
    {
        private const int LongestCause = 300;

        private readonly long _began = Stopwatch.GetTimestamp();
        private volatile string? _cause;

        public string Source => source;

        public TimeSpan Age => Stopwatch.GetElapsedTime(_began);

        /// <summary>Why its last try failed; null if none has.</summary>
        public string? Cause => _cause;

        public void Failed(Exception error) =>
            _cause = Printable.Line(error.Message[..Math.Min(error.Message.Length, LongestCause)]);

        public void Dispose() => health._underWay.TryRemove(this, out _);
    }
}
