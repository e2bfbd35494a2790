using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Shifts.Files;
using static Optimizer.Tests.Shifts.ShiftCases;

namespace Optimizer.Tests.Shifts;

public sealed class ShiftFileTests : IDisposable
{
    // The customer is point 1 and the source point 2, so the tables must be reordered.
    private const string Instance = """
        <?xml version="1.0" encoding="utf-8"?>
        <IRP_Roadef_Challenge_Instance>
          <unit>720</unit><horizon>3</horizon>
          <timeMatrices><r><i>0</i><i>60</i><i>10</i></r><r><i>61</i><i>0</i><i>50</i></r><r><i>11</i><i>51</i><i>0</i></r></timeMatrices>
          <drivers><d><index>0</index><maxDrivingDuration>300</maxDrivingDuration><minInterSHIFTDURATION>600</minInterSHIFTDURATION>
            <timewindows><w><start>0</start><end>2000</end></w></timewindows><trailer>4</trailer><TimeCost>0.5</TimeCost></d></drivers>
          <trailers><t><index>4</index><Capacity>1000</Capacity><InitialQuantity>0</InitialQuantity><DistanceCost>2</DistanceCost></t></trailers>
          <sources><s><index>2</index><setupTime>30</setupTime></s></sources>
          <customers><c><index>1</index><setupTime>20</setupTime><allowedTrailers><int>4</int></allowedTrailers>
            <Forecast><f>100</f><f>50</f><f>200</f></Forecast>
            <Capacity>600</Capacity><InitialTankQuantity>400</InitialTankQuantity><SafetyLevel>100</SafetyLevel></c></customers>
          <DistMatrices><r><i>0</i><i>6</i><i>1</i></r><r><i>6</i><i>0</i><i>5</i></r><r><i>1</i><i>5</i><i>0</i></r></DistMatrices>
        </IRP_Roadef_Challenge_Instance>
        """;

    private readonly string _folder = Directory.CreateTempSubdirectory("shift-files-").FullName;

    [Theory]
    [InlineData("Mon-Fri 06:00-18:00; Sat 08:00-12:00", "0:6-18 1:6-18 2:6-18 3:6-18 4:6-18 5:8-12")]
    [InlineData("mo–tu 6.00 – 12.30, 13:00-18:00", "0:6-12.5 0:13-18 1:6-12.5 1:13-18")]
    [InlineData("Monday, Wednesday and Thurs: 0800-1700", "0:8-17 2:8-17 3:8-17")]
    [InlineData("Mon to Tue 8am to 5pm, Sat 9:30 AM-12 PM", "0:8-17 1:8-17 5:9.5-12")]
    [InlineData("Mon 8-12\nTue 13-17\n", "0:8-12 1:13-17")]
    [InlineData("Sat-Mon", "5:0-24 6:0-24 0:0-24")]
    [InlineData("Sun 22:00-06:00", "6:22-24 0:0-6")]
    [InlineData("weekends 06:00-00:00", "5:6-24 6:6-24")]
    [InlineData("7-9; Tue-Sun closed", "0:7-9")]
    [InlineData("24/7; Mon-Sat off", "6:0-24")]
    public void WeeklyHours_AsPeopleWriteThem(string text, string expected)
    {
        var hours = WeeklyHours.Parse(text);

        Assert.Null(hours.Problem);
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                hours.Windows.Select(window =>
                    $"{window.From / Day}:{window.From % Day / 60.0}-{(window.To - (window.From / Day * Day)) / 60.0}"
                )
            )
        );
    }

    [Theory]
    [InlineData("Mon-Fri 8-5", "either half of the day")]
    [InlineData("Mon 8-5pm", "either half of the day")]
    [InlineData("Mon-Fry 8-17", "\"fry\" is not a day")]
    [InlineData("Mon 08:00-25:00", "not a time of day")]
    [InlineData("Mon from 8", "\"8\" is neither")]
    [InlineData("Mon 8-12; 13-17", "for which days")]
    [InlineData(" ", "neither days nor a span")]
    public void WeeklyHours_ThatAreDoubtful_AreRefused(string text, string problem) =>
        Assert.Contains(problem, WeeklyHours.Parse(text).Problem, StringComparison.Ordinal);

    [Fact]
    public void InstantsDaysAndDurations_BecomeMinutes()
    {
        ShiftScenario read = Read(root =>
        {
            root["calendar"]!["timeZone"] = "Europe/Paris";
            root["drivers"]![0]!["maxDrivingMinutes"] = "PT4H30M";
            root["orders"] = JsonNode.Parse(
                """[{"id": "po", "customer": "shop", "quantity": 900, "earliest": "2026-01-05T07:00Z", "latest": "2026-01-08"}]"""
            );
            root["absences"] = JsonNode.Parse("""[{"driver": "early", "from": "2026-01-06", "to": "2026-01-06"}]""");
        });

        Assert.Equal(270, read.Drivers[0].MaxDrivingMinutes);
        Assert.Equal((480, (4 * Day) - 1), (read.Orders[0].Earliest, read.Orders[0].Latest));
        Assert.Equal((Day, 2 * Day), (read.Absences[0].From, read.Absences[0].To));
    }

    [Theory]
    [InlineData("customers/0/trailers", """["smei"]""", "Did you mean \"semi\"?")]
    [InlineData("customers/1/maxStock", "10", "A call-in customer has no tank")]
    [InlineData("customers/1/callIn", "false", "\"callIn\": true")]
    [InlineData("customers/0/id", "\"plant\"", "has the same id")]
    [InlineData("customers/0/minDrop", "601", "above maxStock")]
    [InlineData("customers/0/demand", "1e9", "in the same unit")]
    [InlineData("customers/0/latitude", "50", "mixes x and y")]
    [InlineData("trailers/0/load", "1001", "above the capacity")]
    [InlineData("drivers/0/restMinutes", "\"11:00\"", "PT9H")]
    [InlineData("drivers/0/layoverCost", "50", "takes no layover")]
    [InlineData("drivers/0/duties", """[{"from": 10, "to": 9}]""", "before \"from\"")]
    [InlineData("orders", """[{"id": "po", "customer": "mill", "quantity": 9, "latest": 99}]""", "places no orders")]
    [InlineData("absences", """[{"driver": "early", "trailer": "semi"}]""", "one driver, trailer or site")]
    [InlineData("speed", "null", "need a speed")]
    [InlineData("travelMinutes", "[[0]]", "There are 1 rows")]
    [InlineData("calendar/step", "\"PT5S\"", "whole minutes")]
    [InlineData("calendar/step", "\"P1M\"", "a week at most")]
    public void Fault_NamesItsCause(string path, string json, string cause)
    {
        string[] steps = path.Split('/');
        void Edit(JsonNode root) =>
            steps[..^1].Aggregate(root, (node, step) => (node is JsonArray ? node[step[0] - '0'] : node[step])!)[
                steps[^1]
            ] = JsonNode.Parse(json);

        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read(Edit)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void HoursTypedAsMinutes_AndACustomerOutOfReach_DrawWarnings()
    {
        string json = ScenarioFile.Write(Line.WithDriver(driver => driver with { MaxDrivingMinutes = 9 }));

        Assert.Collection(
            ScenarioFile.Parse(json, "line").Warnings,
            warning => Assert.Contains("write 540 or PT9H", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("mill cannot be served", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("shop cannot be served", warning, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void RandomScenario_IsWrittenAndReadBackTheSame() =>
        Assert.All(Enumerable.Range(1, 8).Select(seed => ScenarioFile.Write(Random(seed))), json =>
            Assert.Equal(json, ScenarioFile.Write(ScenarioFile.Parse(json, "random").Scenario))
        );

    // 12 of distance at 2, and 10 + 30 + 51 + 20 + 61 minutes at 0.5. The last step has room for 600 − 50.
    [Theory]
    [InlineData("V1.2.xml")]
    [InlineData("V1.2.XML.GZ")]
    public void RoadefInstance_IsSolved_AndItsSolutionIsReadBack(string name)
    {
        var scenario = (ShiftScenario)ScenarioFile.Read(Save(name, Instance)).Scenario;
        ShiftPlan plan = Solve(scenario);
        var read = (ShiftPlan)
            PlanFile.Read(Save("solution.xml", new RoadefFormat().WritePlan(scenario, plan, TimeSpan.Zero)));

        Assert.Equal(("V1-2", 110.0, 0.2), (scenario.Name, plan.Cost, plan.CostPerUnit));
        Assert.Equal(
            110,
            ShiftChecker.Check(scenario, read) is { AsDeclared: true } report ? report.Cost : null as double?
        );
    }

    [Theory]
    [InlineData("<Capacity>600<", "<Capacity>6,5<", "line 11, Capacity")]
    [InlineData("<f>200</f>", "", "Its Forecast has 2 values")]
    [InlineData("<i>61</i>", "", "timeMatrices lacks a row or a column")]
    [InlineData("<TimeCost>0.5</TimeCost>", "", "It has no TimeCost")]
    [InlineData("<trailer>4<", "<trailer>5<", "There is no such trailer")]
    [InlineData("</customers>", "", "cannot be read as XML")]
    [InlineData("Challenge_Instance", "Challenge_Output", "Its root element is")]
    public void RoadefFault_NamesItsPlaceAndCause(string before, string after, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() =>
                    ScenarioFile.Read(Save("bad.xml", Instance.Replace(before, after, StringComparison.Ordinal)))
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void RoadefSolution_NeedsNumbersForIds() =>
        Assert.Contains("'plant' is none", new RoadefFormat().ObstacleIn(Line), StringComparison.Ordinal);

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private static ShiftScenario Read(Action<JsonNode> edit)
    {
        JsonNode root = JsonNode.Parse(ScenarioFile.Write(Line))!;
        edit(root);
        return (ShiftScenario)ScenarioFile.Parse(root.ToJsonString(), "line").Scenario;
    }

    private string Save(string name, string text)
    {
        string path = Path.Combine(_folder, name);
        using Stream file = name.EndsWith("GZ", StringComparison.Ordinal)
            ? new GZipStream(File.Create(path), CompressionMode.Compress)
            : File.Create(path);
        file.Write(Encoding.UTF8.GetBytes(text));
        return path;
    }
}
