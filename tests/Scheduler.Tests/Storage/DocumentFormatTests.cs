using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Scheduler.Replanning.Documents;

namespace Scheduler.Tests.Storage;

public sealed class DocumentFormatTests
{
    // Version 1 had kilotonnes under "size", version 2 under "cargo", and version 3 has tonnes.
    private static readonly DocumentFormat<Lifting> Format = new(
        "a lifting",
        document => document["cargo"] = (double)document["size"]!,
        document => document["tonnes"] = 1000 * (double)document["cargo"]!
    );

    [Theory]
    [InlineData("""{"ship": "tern", "size": 70}""")]
    [InlineData("""{"documentVersion": 1, "ship": "tern", "size": 70}""")]
    [InlineData("""{"ship": "tern", "cargo": 70, "documentVersion": 2}""")]
    [InlineData("""{"ship": "tern", "tonnes": 70000, "documentVersion": 3}""")]
    public void EachVersion_IsUpgradedFromWhereItStands(string stored) =>
        Assert.Equal(new Lifting("tern", 70_000), Format.Read(stored));

    [Fact]
    public void Write_StatesTheVersion() =>
        Assert.Equal("""{"ship":"tern","tonnes":5,"documentVersion":3}""", Format.Write(new Lifting("tern", 5)));

    [Fact]
    public void ADerivedInput_StatesTheVersionToo_AndReadsBack()
    {
        var reading = new StockReading("dip", DateTimeOffset.UnixEpoch, "port", 3, 120);

        string stored = DocumentFormats.Input.Write(reading);

        Assert.Equal(DocumentFormats.Input.Version, (int)JsonNode.Parse(stored)!["documentVersion"]!);
        Assert.Equal(reading, DocumentFormats.Input.Read(stored));
    }

    [Fact]
    public void ANewerVersion_IsRefused_WithBothVersions()
    {
        BadInputException refusal = Assert.Throws<BadInputException>(() => Format.Read("""{"documentVersion": 4}"""));

        Assert.StartsWith(
            "A newer release has stored a lifting in version 4, and this one reads up to version 3.",
            refusal.Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("null")]
    [InlineData("[]")]
    [InlineData("""{"documentVersion": 0}""")]
    [InlineData("""{"ship": "te""")]
    public void ADamagedDocument_IsNeverReadAsAnEmptyOne(string stored) =>
        Assert.ThrowsAny<JsonException>(() => Format.Read(stored));

    private sealed record Lifting(string Ship, double Tonnes);
}
