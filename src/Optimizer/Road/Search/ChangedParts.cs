namespace Optimizer.Road.Search;

/// <summary>The tours and customers in which two solutions may differ.</summary>
internal sealed class ChangedParts
{
    public IndexSet Tours { get; } = new();

    public IndexSet Customers { get; } = new();

    public void Add(ChangedParts other)
    {
        foreach (int tour in other.Tours.Items)
        {
            Tours.Add(tour);
        }

        foreach (int customer in other.Customers.Items)
        {
            Customers.Add(customer);
        }
    }

    public void Clear()
    {
        Tours.Clear();
        Customers.Clear();
    }
}
