namespace Optimizer.Files;

/// <summary>Reads an input whole, and refuses one that is past its limit before reading it.</summary>
internal static class FileBytes
{
    /// <exception cref="BadInputException">The file is missing, cannot be read or is too large.</exception>
    public static ArraySegment<byte> Read(string path, int mostBytes)
    {
        try
        {
            // Read in pieces, because a pipe has no length to ask for.
            using FileStream file = File.OpenRead(path);
            long length = file.CanSeek ? file.Length : 0;
            RefuseIfLarger(length, mostBytes, path);
            using var bytes = new MemoryStream((int)length);
            byte[] piece = new byte[1 << 16];
            for (int count; (count = file.Read(piece)) > 0; )
            {
                bytes.Write(piece, 0, count);
                RefuseIfLarger(bytes.Length, mostBytes, path);
            }

            return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw BadInputException.In(path, "There is no such file.", "Check the path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Directory.Exists(path)
                ? BadInputException.In(path, "This is a folder.", "Name a file.")
                : BadInputException.In(
                    path,
                    $"The file cannot be read: {error.Message}",
                    "Check its path and permissions."
                );
        }
    }

    public static void RefuseIfLarger(long size, int mostBytes, string source)
    {
        if (size > mostBytes)
        {
            throw BadInputException.In(
                source,
                $"The file is larger than the limit of {mostBytes >> 20} MB.",
                "Check that it is the right file, or split it."
            );
        }
    }
}
