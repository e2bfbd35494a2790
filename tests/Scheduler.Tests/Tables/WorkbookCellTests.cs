using System.IO.Compression;
using Optimizer.Files;
using static Scheduler.Tests.Tables.Reading;

namespace Scheduler.Tests.Tables;

/// <summary>Workbooks written by hand, since no library that we write with makes these cells. Day 46027 is 5 January 2026.</summary>
public sealed class WorkbookCellTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Day = """<c s="1"><v>46027</v></c>""";
    private const string Zero = "<c><f>150*0</f><v>0</v></c>";
    private const string OnLoad = """<calcPr fullCalcOnLoad="1"/>""";

    [Fact]
    public void AZeroThatStandsInForAFormulasValue_IsAFault()
    {
        string Row(string more = "") => $"<row>{Day}{Text("north")}{Zero}{more}</row>";

        Assert.Contains(
            "row 2, column C (quantity) = #UNCALCULATED: This formula was never calculated.",
            Assert.Throws<BadInputException>(() => Read(Workbook(Row(), OnLoad))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("north 1 0", Read(Workbook(Row())));
        Assert.Equal("north 1 0±2", Read(Workbook(Row("<c><f>1+1</f><v>2</v></c>"), OnLoad)));
    }

    [Fact]
    public void ACellShownInPerCent_IsAPercentage() =>
        Assert.Equal(
            "north 1 165±24.75",
            Read(Workbook($"""<row>{Day}{Text("north")}<c><v>165</v></c><c s="2"><v>0.15</v></c></row>"""))
        );

    [Fact]
    public void AHiddenRow_IsRead_WithANote()
    {
        List<string> notes = [];

        Assert.Equal(
            "north 1 900",
            Read(Workbook($"""<row hidden="1">{Day}{Text("north")}<c><v>900</v></c></row>"""), notes: notes)
        );
        Assert.Equal("1 hidden row(s) were read like the others: sheet plan, row 2.", Assert.Single(notes));
    }

    [Fact]
    public void The1904DateSystem_IsKnownByEitherFlag() =>
        Assert.Equal(
            "north 1 5",
            Read(
                Workbook(
                    $"""<row><c s="1"><v>44565</v></c>{Text("north")}<c><v>5</v></c></row>""",
                    """<workbookPr date1904="true"/>"""
                )
            )
        );

    [Fact]
    public void ALabelMergedOverRows_HoldsForEach() =>
        Assert.Equal(
            "Südost 1 7, north 1 5",
            Read(
                Workbook(
                    $"<row>{Day}{Text("north")}<c><v>5</v></c></row><row><c/>{Text("Südost")}<c><v>7</v></c></row>",
                    afterRows: """<mergeCells><mergeCell ref="A2:A3"/></mergeCells>"""
                )
            )
        );

    private static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    private static byte[] Workbook(string rows, string settings = "", string afterRows = "")
    {
        string headings = Text("date") + Text("site") + Text("quantity") + Text("stdDev");
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] =
                $"""<workbook xmlns="{Main}" xmlns:r="{Relations}">{settings}<sheets><sheet name="plan" sheetId="1" r:id="s"/></sheets></workbook>""",
            ["xl/_rels/workbook.xml.rels"] =
                $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="s" Type="{Relations}/worksheet" Target="worksheets/plan.xml"/><Relationship Id="f" Type="{Relations}/styles" Target="styles.xml"/></Relationships>""",
            ["xl/styles.xml"] =
                $"""<styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="9" applyNumberFormat="1"/></cellXfs></styleSheet>""",
            ["xl/worksheets/plan.xml"] =
                $"""<worksheet xmlns="{Main}"><sheetData><row>{headings}</row>{rows}</sheetData>{afterRows}</worksheet>""",
        };
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
