using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

/// <summary>The rule stands in for a search that had no time, so it must suit every network that the search does.</summary>
public sealed class ReorderRuleTests
{
    [Fact]
    public void OnRandomNetworks_ItBreaksOnlyTheLimitsThatItDeclares()
    {
        int sailing = 0;
        foreach (int seed in Enumerable.Range(0, 1000))
        {
            TankerScenario network = seed % 2 == 0 ? RandomNetworks.Small(seed) : RandomGradedNetworks.Small(seed);
            var options = new SolveOptions
            {
                Method = SolveMethods.Reorder,
                Rolling = seed % 3 == 0,
                SelfChecking = true,
            };

            sailing += Solving.Checked(network, options).Dispatches.Count > 0 ? 1 : 0;
        }

        Assert.InRange(sailing, 500, 1000);
    }
}
