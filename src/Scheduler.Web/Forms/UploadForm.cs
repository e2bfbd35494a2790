using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Optimizer.Files;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Forms;

/// <summary>An uploaded table, from a page or a program. Its options are named as those of <c>scheduler send</c>.</summary>
internal static partial class UploadForm
{
    public const string Key = "upload";
    public const string File = "file";

    private const int MostRows = 500;

    /// <summary>The names of the options.</summary>
    public static IReadOnlyList<string> Options { get; } =
    ["as", "site", "sheet", "dates", "decimal", "row-length", "column", "per-day", "dates-end"];

    /// <exception cref="BadInputException">It has no file.</exception>
    public static UploadedFile FileOf(IFormCollection sent)
    {
        IFormFile file = sent.Files[File] ?? throw new BadInputException($"{File}: Choose a file.");
        return new UploadedFile(Path.GetFileName(file.FileName), file.OpenReadStream())
        {
            Sort = sent.Text("as"),
            Site = sent.Text("site"),
            Sheet = sent.Text("sheet"),
            DateOrder = sent.Text("dates"),
            DecimalMark = sent.Text("decimal"),
            RowLength = sent.Text("row-length"),
            Columns =
            [
                .. sent["column"]
                    .SelectMany(pairs =>
                        (pairs ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    ),
            ],
            PerDay = sent.Text("per-day") == "true",
            DatesEnd = sent.Text("dates-end") == "true",
        };
    }

    /// <summary>Each fault on a line, with a flag of the command line named as the option that stands for it here.</summary>
    public static string[] FaultsOf(BadInputException error) =>
        [
            .. (error.Faults.Count > 0 ? error.Faults.Select(fault => fault.ToString()) : [error.Message]).Select(
                line =>
                    Flag()
                        .Replace(line, flag =>
                            Options.Contains(flag.Groups[1].Value)
                                ? $"the option \"{flag.Groups[1].Value}\""
                                : flag.Value
                        )
            ),
        ];

    /// <summary>The first figures of an upload's messages, by the names of their fields, and how many there are.</summary>
    public static (List<Dictionary<string, JsonElement>> Rows, int Count) FiguresOf(Upload upload)
    {
        using var messages = JsonDocument.Parse(upload.Messages);

        // A message is one figure, unless it has a list of them.
        static IEnumerable<JsonElement> Within(JsonElement message) =>
            message
                .EnumerateObject()
                .Select(field => field.Value)
                .FirstOrDefault(value =>
                    value.ValueKind == JsonValueKind.Array
                    && value.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.Object
                )
                is { ValueKind: JsonValueKind.Array } list
                ? list.EnumerateArray()
                : [message];
        static Dictionary<string, JsonElement> FieldsOf(JsonElement figure)
        {
            string[] addressing = figure.TryGetProperty("network", out _) ? ["id", "network", "issuedAt"] : [];
            return figure
                .EnumerateObject()
                .Where(field => field.Value.ValueKind != JsonValueKind.Null && !addressing.Contains(field.Name))
                .DistinctBy(field => field.Name)
                .ToDictionary(field => field.Name, field => field.Value.Clone());
        }

        IEnumerable<JsonElement> figures = messages.RootElement.EnumerateArray().SelectMany(Within);
        return ([.. figures.Take(MostRows).Select(FieldsOf)], figures.Count());
    }

    /// <summary>A field of a figure in words. Periods and hours get their dates.</summary>
    public static string Show(string name, JsonElement value, TimeScale time) =>
        value.ValueKind != JsonValueKind.Number ? value.ToString()
        : name is "period" or "until" && value.TryGetInt32(out int period) ? $"{period} ({time.Day(period)})"
        : name is "earliest" or "latest" ? time.Show(time.AtHour(value.GetDouble()))
        : $"{value.GetDouble():#,0.####}";

    [GeneratedRegex(@"(?<!\S)--([a-z-]+)")]
    private static partial Regex Flag();
}
