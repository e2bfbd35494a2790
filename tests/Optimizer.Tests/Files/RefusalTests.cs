using Optimizer.Files;

namespace Optimizer.Tests.Files;

public sealed class RefusalTests
{
    private static readonly Terms Flags = new(input => $"--{input}", action => $"scheduler {action}");

    [Fact]
    public void AUsersText_CannotForgeALine()
    {
        RefusalException refusal = Assert.Throws<RefusalException>(() =>
            RefusalException.ThrowIfUnknown("close-route", ["a\nb"], "route", [])
        );

        Assert.Equal("--close-route a\\u000ab: There is no such route. The network has none.", refusal.In(Flags));
    }

    [Fact]
    public void SeveralFaults_HaveALineEach_InTheFrontEndsTerms()
    {
        var refusal = new RefusalException(
            "pin",
            [new("", "period", "0", "Too early.", ""), new("", "route", "a\nb", "Unknown.", "")]
        );

        string[] lines = refusal.In(Flags).Split(Environment.NewLine);

        Assert.Equal(3, lines.Length);
        Assert.All(lines[1..], line => Assert.StartsWith("  --pin", line, StringComparison.Ordinal));
    }
}
