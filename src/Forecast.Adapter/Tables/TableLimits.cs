namespace Forecast.Adapter.Tables;

/// <summary>The largest tables that are read. docs/tables.md lists them.</summary>
internal static class TableLimits
{
    public const int Bytes = 256 << 20;

    /// <summary>A workbook is an archive, and a small one can unpack to any size.</summary>
    public const long UnpackedBytes = 512L << 20;

    public const int Rows = 5_000_000;
    public const int Columns = 16_384;

    /// <summary>Empty ones included, in all of a file's sheets together.</summary>
    public const int Cells = 50_000_000;

    /// <summary>The most pairs of a site and a period that a table may give, once coarse rows are spread.</summary>
    public const int Figures = 5_000_000;

    /// <summary>The heading must be among so many first rows that are not empty.</summary>
    public const int RowsBeforeHeading = 50;
}
