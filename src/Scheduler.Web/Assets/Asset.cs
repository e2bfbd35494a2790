namespace Scheduler.Web.Assets;

/// <summary>The files of this folder, which are built into the program.</summary>
internal static class Asset
{
    public const string ScriptName = "htmx.min.js";

    public static string Style => field ??= Read("page.css");

    public static string Script => field ??= Read(ScriptName);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Asset).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
