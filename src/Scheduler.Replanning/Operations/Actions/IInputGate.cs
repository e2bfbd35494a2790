using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Operations;

/// <summary>The daemon's own intake, for messages and tables that come by neither the bus nor the inbox.</summary>
internal interface IInputGate
{
    /// <summary>Stores a message or a list of them, all or none. One that names no network is for this one.</summary>
    /// <param name="network">The network.</param>
    /// <param name="json">The messages. The fields of each say what it is.</param>
    /// <param name="arePins">Whether all are to be read as pins.</param>
    /// <param name="cancellation">Undoes it.</param>
    /// <exception cref="Optimizer.Files.BadInputException">One cannot be used.</exception>
    Task<Receipt> TakeAsync(ScheduledNetwork network, string json, bool arePins, CancellationToken cancellation);

    /// <summary>The messages that a file stands for, as a JSON list. Nothing is stored.</summary>
    /// <param name="network">The network.</param>
    /// <param name="file">The file.</param>
    /// <param name="id">What the ids of its messages begin with.</param>
    /// <param name="notes">Told of all that is passed over, assumed or doubtful.</param>
    /// <param name="cancellation">Ends it.</param>
    /// <exception cref="Optimizer.Files.BadInputException">The file has faults.</exception>
    Task<string> ReadAsync(
        ScheduledNetwork network,
        UploadedFile file,
        string id,
        ICollection<string> notes,
        CancellationToken cancellation
    );
}

/// <summary>What has been taken in.</summary>
/// <param name="Stored">How many messages were new.</param>
/// <param name="Repeated">How many had an id that was known, and changed nothing.</param>
/// <param name="Ids">The ids of all.</param>
/// <param name="Warnings">What is allowed, but may be wrong.</param>
internal sealed record Receipt(int Stored, int Repeated, IReadOnlyList<string> Ids, IReadOnlyList<string> Warnings);

/// <summary>A file that a person has handed in, with what they say of it. Null leaves an option as the network has it.</summary>
/// <param name="Name">What they call it.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record UploadedFile(string Name, Stream Content)
{
    /// <summary>What a table can be said to hold.</summary>
    public static IReadOnlyList<string> Sorts { get; } = ["forecast", "actuals", "readings", "prices"];

    /// <summary>The most bytes of a file, or of a request's messages.</summary>
    public static int MostBytes => MessageLimits.Bytes;

    public string? Sort { get; init; }

    public string? Sheet { get; init; }

    public string? Site { get; init; }

    public string? DateOrder { get; init; }

    public string? DecimalMark { get; init; }

    public string? RowLength { get; init; }

    /// <summary>Each is written NAME=HEADING.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public bool PerDay { get; init; }

    public bool DatesEnd { get; init; }
}
