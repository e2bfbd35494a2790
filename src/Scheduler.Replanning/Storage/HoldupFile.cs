using System.Text.Json;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Storage;

/// <summary>Tells <c>status</c> where intake is stuck when the store, which otherwise does, takes no writes.</summary>
/// <remarks>It has one size and is overwritten in place, so it needs no room on a disk that has filled up.</remarks>
internal sealed class HoldupFile(string directory)
{
    // Room for every source with the longest cause, all of it in escapes.
    private const int Bytes = 16 << 10;

    private readonly string _path = Path.Combine(directory, "intake.json");

    /// <summary>Writes them if it can. A daemon on PostgreSQL may have no folder to write to.</summary>
    public void Write(List<Holdup> holdups)
    {
        byte[] content = new byte[Bytes];
        Array.Fill(content, (byte)' ');
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(holdups, JsonSerializerOptions.Web);
        json.AsSpan(0, Math.Min(json.Length, Bytes)).CopyTo(content);
        try
        {
            Directory.CreateDirectory(directory);
            using var file = new FileStream(_path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite, 0);
            file.Write(content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The log, the probe and the metric still say it.
        }
    }

    public List<Holdup> Read()
    {
        try
        {
            using var file = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return JsonSerializer.Deserialize<List<Holdup>>(file, JsonSerializerOptions.Web) ?? [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return [];
        }
    }
}
