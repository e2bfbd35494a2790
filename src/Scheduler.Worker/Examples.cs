namespace Scheduler.Worker;

/// <summary>The files that are built into the program.</summary>
internal static class Examples
{
    public const string NetworkFile = "coastal.json";
    public const string SettingsFile = "appsettings.json";

    public static string Network => Read(NetworkFile);

    /// <summary>Settings for a folder that holds them and the network.</summary>
    public static string Settings => Read(SettingsFile).Replace("examples/", "", StringComparison.Ordinal);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
