namespace Scheduler.Web.Pages;

/// <summary>What only one kind of plan shows.</summary>
internal abstract class Pictures
{
    /// <summary>
    /// What is to be done now: the headings of <see cref="Layout.Table"/>, and a row for each decision.
    /// </summary>
    public abstract (string[] Headings, IReadOnlyList<object?[]> Rows) Now();

    /// <summary>The cards that show how things move.</summary>
    public abstract IEnumerable<Html> Cards();
}
