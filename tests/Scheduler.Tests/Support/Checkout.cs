namespace Scheduler.Tests.Support;

/// <summary>The source tree that the tests were built from.</summary>
internal static class Checkout
{
    private static readonly string Root = Enumerable
        .Range(0, 10)
        .Select(up => Path.GetFullPath(Path.Combine([AppContext.BaseDirectory, .. Enumerable.Repeat("..", up)])))
        .First(folder => File.Exists(Path.Combine(folder, "Scheduler.sln")));

    public static string PathOf(string relative) => Path.Combine(Root, relative);
}
