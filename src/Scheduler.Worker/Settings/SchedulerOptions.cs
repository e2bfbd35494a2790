using Forecast.Adapter;

namespace Scheduler.Worker.Settings;

/// <summary>The section <c>Scheduler</c> of the settings, as it is written.</summary>
internal sealed class SchedulerOptions
{
    /// <summary>By their index in a list, or by any key that the environment gives them.</summary>
    public Dictionary<string, NetworkOptions> Networks { get; init; } = [];

    public string DataDirectory { get; init; } = "data";

    [Number(1, 1024, Whole = true)]
    public double? MaxConcurrentSolves { get; init; }

    [Number(1, 1e9, Whole = true)]
    public double? MemoryLimitMegabytes { get; init; }

    [Number(0.00001, 100_000)]
    public double RetentionDays { get; init; } = 400;

    [OneOf(typeof(BrokerAddress), nameof(BrokerAddress.QueueTypes))]
    public string? QueueType { get; init; }

    public string? Token { get; init; }

    public SignInOptions? SignIn { get; init; }

    [Number(0, 100, Whole = true)]
    public double MaxWaitingWhatIfs { get; init; } = 4;
}
