using Forecast.Adapter;
using Optimizer.Files;

namespace Scheduler.Tests.Support;

/// <summary>Assertions on words.</summary>
internal static class Said
{
    /// <summary>One of some texts has all of some phrases.</summary>
    public static void In(IEnumerable<string> texts, params string[] phrases) =>
        Assert.True(
            texts.Any(text => phrases.All(phrase => text.Contains(phrase, StringComparison.Ordinal))),
            $"None has \"{string.Join("\" and \"", phrases)}\" among:\n{string.Join('\n', texts)}"
        );

    /// <summary>Something is refused or rejected, with all of some phrases.</summary>
    public static async Task RefusedAsync(Task doing, params string[] phrases)
    {
        Exception refusal = await Assert.ThrowsAnyAsync<Exception>(() => doing);
        Assert.True(refusal is RefusalException or RejectedMessageException, refusal.ToString());
        In([refusal.Message], phrases);
    }
}
