namespace Optimizer.Files;

/// <summary>Gathers the faults of one input, so that all are reported at once.</summary>
internal sealed class FaultList(string source)
{
    private readonly List<InputFault> _faults = [];
    private readonly List<string> _warnings = [];

    public string Source => source;

    public IReadOnlyList<InputFault> Faults => _faults;

    /// <summary>What is allowed but may not be meant, and cannot be told from what was read.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    public void Warn(string warning) => _warnings.Add(Printable.Line(warning));

    public void Add(string field, string? value, string problem, string fix)
    {
        _faults.Add(new InputFault(source, field, value, problem, fix));
        if (_faults.Count >= InputLimits.Faults)
        {
            _faults.Add(
                new InputFault(
                    source,
                    "",
                    null,
                    $"Reading stopped after {InputLimits.Faults} faults.",
                    "Fix these first."
                )
            );
            ThrowIfAny();
        }
    }

    public void ThrowIfAny()
    {
        if (_faults.Count > 0)
        {
            throw new BadInputException(_faults);
        }
    }
}
