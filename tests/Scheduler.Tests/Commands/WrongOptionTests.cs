namespace Scheduler.Tests.Commands;

public sealed class WrongOptionTests : IDisposable
{
    private readonly CommandRun _run = new();

    public void Dispose() => _run.Dispose();

    [Theory]
    [InlineData("solve network.json --format x", "--format x: There is no such choice. Use one of: json, ")]
    [InlineData(
        "init here --kind road-delivry",
        "--kind road-delivry: There is no such choice. Did you mean \"road-delivery\"?"
    )]
    [InlineData("demo --cycles many", "--cycles many: Give a whole number of 1 or more.")]
    [InlineData("what-if network.json --vehicles 1,5", "--vehicles 1,5: Give a whole number, with no comma.")]
    public async Task AWrongValue_GetsAPlainMessage(string arguments, string message)
    {
        (int exitCode, _, string errors) = await _run.RunAsync(arguments);

        Assert.Equal(2, exitCode);
        Assert.StartsWith(message, errors, StringComparison.Ordinal);
    }
}
