using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Export;

/// <summary>A situation's orders and drafts for a spreadsheet.</summary>
internal sealed class OrderFiles(Situation situation)
{
    public const string CsvType = "text/csv; charset=utf-8";
    public const string WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private TimeScale Time => situation.Time;

    /// <summary>The files' name without its extension, such as <c>coastal-period-41-2026-10-12</c>.</summary>
    public string Name =>
        string.Concat(situation.Network.Name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))
        + $"-period-{situation.Period}{Time.WallClock(new Moment(situation.Period)):-yyyy-MM-dd}";

    public byte[] AsCsv() => Csv.Write(Decisions());

    public byte[] AsWorkbook() =>
        WorkbookFile.Write([
            Decisions(),
            TableOf("under way", situation.UnderWay),
            .. situation.Tanks.Count > 0 ? [Tanks()] : Array.Empty<Table>(),
        ]);

    private static string? Listed(IEnumerable<string> names) => string.Join("; ", names) is [_, ..] text ? text : null;

    private Table Decisions() =>
        TableOf(
            "decisions",
            situation.Orders.Where(order =>
                order.Status is not (OrderStatus.Withdrawn or OrderStatus.Given)
                && (order.Period >= situation.Period || !order.IsOver(situation.Now))
            )
        );

    // The columns up to the date name a decision as "diff" does. Programs read them by their place.
    private Table TableOf(string name, IEnumerable<Order> orders) =>
        new(
            name,
            [
                "period",
                "type",
                "place",
                "carrier",
                "count",
                "quantity",
                "hour",
                .. PlanTables.DayHeading(situation.Ahead, "date"),
                "status",
                "from",
                "to",
                "shipOrVehicle",
                "cargo",
                "grade",
                "source",
                "tank",
                "arrives",
                .. PlanTables.DayHeading(situation.Ahead, "arrivesOn"),
                "id",
                "remark",
            ],
            [.. orders.SelectMany(RowsOf)]
        );

    private IEnumerable<object?[]> RowsOf(Order order)
    {
        object?[] Dated(Moment? moment) => Time.Calendar is null ? [] : [Time.WallClock(moment)];
        foreach (
            (Subject subject, Amount amount) in ProblemKinds
                .Of(order.AsPlan)
                .DecisionsOf(order.AsPlan)
                .Where(line => (line.Amount.Count ?? line.Amount.Quantity) != 0)
        )
        {
            int index = order
                .Stops.ToList()
                .FindIndex(each => (each.Cargo ?? each.Place) == subject.Place && amount.Quantity is not null);
            Stop? stop = index < 0 ? null : order.Stops[index];
            Moment ends = stop?.At ?? order.Ends;
            yield return
            [
                order.Period > 0 ? order.Period : null,
                subject.Type,
                subject.Place,
                subject.Carrier,
                amount.Count,
                amount.Quantity,
                amount.Hour,
                .. Dated(order.Starts),
                order.Status == OrderStatus.Given ? "under way" : order.Status.ToString().ToLowerInvariant(),
                index > 0 ? order.Stops[index - 1].Place : order.From?.Name,
                stop?.Place ?? order.To?.Name ?? (order.Stops is [.., Stop last] ? last.Place : null),
                Listed(order.Carriers),
                stop?.Cargo ?? Listed(order.Cargoes),
                stop?.Grade ?? order.Grade,
                order.From?.Part,
                order.To?.Part,
                ends.Period,
                .. Dated(ends),
                order.Id,
                order.Remark,
            ];
        }
    }

    private Table Tanks()
    {
        object? Day(double? time) =>
            time is not double known ? null : Time.WallClock(new Moment(known)) ?? (object)Math.Floor(known);
        object?[] Row(TankCover cover) =>
            [
                cover.Tank.Id,
                cover.Stock,
                cover.Reading is null ? "projected" : "read",
                cover.Periods is double periods
                    ? Math.Round(periods * (Time.Calendar?.MeanSeconds / TimeSpan.SecondsPerDay ?? 1), 1)
                    : null,
                Day(cover.DryAsOrdered),
                Day(cover.DryAsDrafted),
            ];
        return new Table(
            "tanks",
            [
                "tank",
                "stock",
                "basis",
                Time.Calendar is null ? "periodsOfCover" : "daysOfCover",
                "dryWithNoMoreOrders",
                "dryWithDraft",
            ],
            [.. situation.Covers.Select(Row)]
        );
    }
}
