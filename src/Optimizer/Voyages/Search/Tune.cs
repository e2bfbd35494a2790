namespace Optimizer.Voyages.Search;
internal static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable(name) is string text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
    public static readonly double Up = Get("UP", 1.05), Down = Get("DOWN", 0.998), Least = Get("LEAST", 0.6), Hot = Get("HOT", 0.03), Warm = Get("WARM", 0.015), Cold = Get("COLD", 0.002), Log = Get("LOG", 0), Pool = Get("POOL", 1), Len = Get("LEN", 30);
}
