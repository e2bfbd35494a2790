using System.Security.Cryptography;
using System.Text;

namespace Scheduler.Replanning.Runtime;

/// <summary>Names a text by the first bytes of its SHA-256, in hex. Stores keep these names.</summary>
internal static class ShortDigest
{
    public static string Of(string text, int bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, bytes);
}
