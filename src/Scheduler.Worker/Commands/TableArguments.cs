using System.CommandLine;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Worker.Commands;

/// <summary>The options of every command that reads a table.</summary>
internal sealed class TableArguments
{
    private readonly Option<string> _forecast = new("--forecast")
    {
        HelpName = "FILE",
        Description = "A table of demand, cargoes or orders that replaces the scenario's own: CSV, TSV or xlsx.",
    };
    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "NAME=HEADING",
        Description = "The table's own heading for a column, or for a site's column. It may be repeated.",
    };
    private readonly Option<string> _site = new("--site")
    {
        HelpName = "ID",
        Description = "The site of a table that has one series.",
    };
    private readonly Option<string> _sheet = new("--sheet")
    {
        HelpName = "NAME",
        Description = "The sheet to read, where several hold such a table.",
    };
    private readonly Option<bool> _perDay = new("--per-day") { Description = "The table's figures are daily rates." };
    private readonly Option<string> _dates = new Option<string>("--dates")
    {
        Description = "Whether 03/04/2027 has the day or the month first.",
    }.OneOf(TableOptions.DateOrders);
    private readonly Option<string> _decimal = new Option<string>("--decimal")
    {
        Description = "The table's decimal mark.",
    }.OneOf(TableOptions.DecimalMarks);
    private readonly Option<string> _rowLength = new("--row-length")
    {
        HelpName = "DURATION",
        Description = "The time that each row covers, such as P1W [the spacing of the dates].",
    };
    private readonly Option<bool> _datesEnd = new("--dates-end")
    {
        Description = "Each date is the last day of its row, and a stock is that day's closing one.",
    };

    private Option[] All => [_columns, _site, _sheet, _perDay, _dates, _decimal, _rowLength, _datesEnd];

    public Command AddTo(Command command)
    {
        Array.ForEach(All, command.Add);
        return command;
    }

    public Command AddWithForecastTo(Command command)
    {
        command.Add(_forecast);
        return AddTo(command);
    }

    /// <exception cref="BadInputException">
    /// An option is malformed, or describes a table where none is named.
    /// </exception>
    public ForecastFile? Forecast(ParseResult parsed) =>
        parsed.GetValue(_forecast) is string path ? new ForecastFile(path, Read(parsed))
        : All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is Option idle
            ? throw new BadInputException($"{idle.Name}: It describes a table. Name that with --forecast.")
        : null;

    /// <summary>The options given, and for the rest those of <paramref name="otherwise"/>.</summary>
    /// <exception cref="BadInputException">An option is malformed.</exception>
    public TableOptions Read(ParseResult parsed, TableOptions? otherwise = null) =>
        new TableOptions
        {
            Columns = TableOptionText.Columns(parsed.GetValue(_columns) ?? []),
            Site = parsed.GetValue(_site),
            Sheet = parsed.GetValue(_sheet),
            PerDay = parsed.GetValue(_perDay),
            DateOrder = parsed.GetValue(_dates),
            DecimalMark = parsed.GetValue(_decimal),
            RowLength = TableOptionText.Length(parsed.GetValue(_rowLength)),
            DatesEnd = parsed.GetValue(_datesEnd),
        }.Over(otherwise ?? TableOptions.None);
}
