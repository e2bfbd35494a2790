namespace Optimizer.Files;

/// <summary>A person's request that cannot be carried out. Nothing has changed.</summary>
/// <remarks>
/// Its advice names inputs and actions, which a command line, a page and an API each spell in their own way.
/// </remarks>
internal sealed class RefusalException : Exception
{
    private readonly Func<Terms, string> _printable;

    public RefusalException(string reason)
        : this(_ => reason) { }

    /// <param name="wording">The reason and the advice, in a front end's terms.</param>
    public RefusalException(Func<Terms, string> wording)
        : base(wording(Terms.Plain)) => _printable = terms => Printable.Line(wording(terms));

    /// <summary>Refuses an input for all its faults, one to a line.</summary>
    public RefusalException(string input, IReadOnlyList<InputFault> faults)
        : base(Listed(input, faults)) => _printable = terms => Listed(terms.Input(input), faults);

    /// <summary>Refuses the first id that is not among the known ones.</summary>
    /// <param name="input">The input that gave the ids.</param>
    /// <param name="ids">The ids given.</param>
    /// <param name="what">What each should be the id of.</param>
    /// <param name="known">The ids that there are.</param>
    public static void ThrowIfUnknown(string input, IEnumerable<string> ids, string what, IEnumerable<string> known)
    {
        if (ids.Except(known).FirstOrDefault() is string unknown)
        {
            string advice = known.Any() ? Spelling.Advice(unknown, [.. known]) : "The network has none.";
            throw new RefusalException(terms => $"{terms.Input(input)} {unknown}: There is no such {what}. {advice}");
        }
    }

    /// <summary>The reason and the advice, with any control character of a user's text spelt out.</summary>
    public string In(Terms terms) => _printable(terms);

    private static string Listed(string input, IReadOnlyList<InputFault> faults) =>
        new BadInputException([.. faults.Select(fault => fault with { File = input })]).Message;
}

/// <summary>How a front end names things to its user.</summary>
/// <param name="Input">Spells something that a person gives, such as <c>pipeline-out</c>.</param>
/// <param name="Action">Spells something that a person can do next, such as <c>replan coastal</c>.</param>
internal sealed record Terms(Func<string, string> Input, Func<string, string> Action)
{
    public static Terms Plain { get; } = new(input => input, action => action);
}
