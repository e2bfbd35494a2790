namespace Optimizer.Files;

/// <summary>An input is malformed or inconsistent. The message is complete: show it without a stack trace.</summary>
public sealed class BadInputException : Exception
{
    /// <summary>Reports every fault at once, one to a line.</summary>
    public BadInputException(IReadOnlyList<InputFault> faults)
        : base(Describe(faults)) => Faults = faults;

    /// <summary>Reports a fault that has no place in a file.</summary>
    public BadInputException(string message)
        : base(message) => Faults = [];

    /// <summary>The faults; empty where the message is all there is.</summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>One fault of a file, or of a place in it.</summary>
    internal static BadInputException In(string file, string problem, string fix, string place = "") =>
        new([new InputFault(file, place, null, problem, fix)]);

    private static string Describe(IReadOnlyList<InputFault> faults) =>
        faults.Count == 1
            ? faults[0].ToString()
            : $"{faults.Count} faults:{string.Concat(faults.Select(fault => $"{Environment.NewLine}  {fault}"))}";
}
