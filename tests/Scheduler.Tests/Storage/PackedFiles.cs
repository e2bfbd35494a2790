using System.IO.Compression;
using System.Text;
using Npgsql;

namespace Scheduler.Tests.Storage;

/// <summary>A folder of packed files that a release wrote.</summary>
/// <param name="folder">Its path within Fixtures.</param>
internal sealed class PackedFiles(string folder)
{
    public static string Root { get; } = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    public byte[] Sqlite => Bytes("scheduler.db");

    public string PathOf(string name) => Path.Combine(Root, folder, name);

    public string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    /// <summary>Loads its dump into an empty database.</summary>
    public async Task RestoreAsync(string postgres)
    {
        await using var source = NpgsqlDataSource.Create(postgres);
        await source.CreateCommand(Text("postgres.sql")).ExecuteNonQueryAsync();
    }

    private byte[] Bytes(string name)
    {
        using var packed = new GZipStream(File.OpenRead(PathOf($"{name}.gz")), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }
}
