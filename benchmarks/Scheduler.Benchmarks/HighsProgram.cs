using System.Globalization;
using System.Text.RegularExpressions;
using Optimizer.Solvers;

namespace Scheduler.Benchmarks;

/// <summary>Solves a model with the program <c>highs</c>. The HiGHS inside OR-Tools gives no solution at a time limit.</summary>
internal static partial class HighsProgram
{
    // As in NativeSolver, a bound this large stands for no limit.
    private const double Huge = 1e13;

    /// <param name="program">The program.</param>
    /// <param name="model">What to minimise.</param>
    /// <param name="seconds">Its time limit.</param>
    /// <param name="stem">What the names of its files begin with.</param>
    public static (double[]? Values, double? Bound) Solve(
        string program,
        LinearModel model,
        double seconds,
        string stem
    )
    {
        (string modelPath, string optionsPath, string solutionPath) = ($"{stem}.lp", $"{stem}.options", $"{stem}.sol");
        File.WriteAllLines(modelPath, InLpFormat(model));

        // Its log would otherwise go into the working directory.
        File.WriteAllLines(optionsPath, ["threads = 1", $"time_limit = {seconds}", $"log_file = {stem}.log"]);
        string log = ChildProcess
            .Run(program, modelPath, "--options_file", optionsPath, "--solution_file", solutionPath)
            .Output;
        if (DualBound().Match(log) is not { Success: true } report)
        {
            throw new BenchmarkException($"{program} made no report:\n{log}");
        }

        double? bound =
            double.TryParse(report.Groups[1].Value, out double proven) && double.IsFinite(proven)
                ? proven + model.Offset
                : null;
        string[] lines = File.ReadAllLines(solutionPath);
        if (!lines.Contains("Feasible"))
        {
            return (null, bound);
        }

        double[] values = new double[model.Columns.Count];
        foreach (
            string[] line in lines
                .SkipWhile(line => !line.StartsWith("# Columns", StringComparison.Ordinal))
                .Skip(1)
                .Take(values.Length)
                .Select(line => line.Split(' '))
        )
        {
            values[int.Parse(line[0].AsSpan(1), CultureInfo.InvariantCulture)] = double.Parse(
                line[1],
                CultureInfo.InvariantCulture
            );
        }

        return (values, bound);
    }

    private static IEnumerable<string> InLpFormat(LinearModel model)
    {
        static string Term(double factor, int column) => $" {(factor < 0 ? '-' : '+')} {Math.Abs(factor)} x{column}";
        static string Limit(double bound) =>
            Math.Abs(bound) < Huge ? $"{bound}"
            : bound < 0 ? "-inf"
            : "+inf";

        ILookup<int, string> terms = model.Entries.ToLookup(
            entry => entry.Row,
            entry => Term(entry.Value, entry.Column)
        );
        IEnumerable<string> Row((double Lower, double Upper) row, int index) =>
            (
                row.Lower == row.Upper
                    ? [("=", row.Lower)]
                    : new (string Sense, double Bound)[] { (">=", row.Lower), ("<=", row.Upper) }
            )
                .Where(side => Math.Abs(side.Bound) < Huge)
                .Select(side => $"{string.Concat(terms[index].DefaultIfEmpty(Term(0, 0)))} {side.Sense} {side.Bound}");
        return
        [
            "minimize",
            .. model.Columns.Select((column, index) => Term(column.Cost, index)),
            "subject to",
            .. model.Rows.SelectMany(Row),
            "bounds",
            .. model.Columns.Select((column, index) => $" {Limit(column.Lower)} <= x{index} <= {Limit(column.Upper)}"),
            "general",
            .. model.Columns.Index().Where(column => column.Item.Integer).Select(column => $" x{column.Index}"),
            "end",
        ];
    }

    [GeneratedRegex(@"^\s*Dual bound\s+(\S+)", RegexOptions.Multiline)]
    private static partial Regex DualBound();
}
