using System.Reflection;

namespace Scheduler.Tests.Architecture;

/// <summary>References point from the Worker towards the Optimizer, and never back.</summary>
public sealed class ReferenceTests
{
    private static readonly string[] Ours =
    [
        "Optimizer",
        "Scheduler.Contracts",
        "Scheduler.Replanning",
        "Forecast.Adapter",
        "Scheduler.Web",
        "scheduler",
    ];

    [Theory]
    [InlineData(
        "Optimizer",
        "",
        "Microsoft.Extensions Microsoft.Data Npgsql Dapper MassTransit RabbitMQ Quartz OpenTelemetry"
    )]
    [InlineData(
        "Scheduler.Contracts",
        "",
        "Microsoft NodaTime Google Npgsql Dapper MassTransit RabbitMQ Quartz OpenTelemetry"
    )]
    [InlineData(
        "Scheduler.Replanning",
        "Optimizer Scheduler.Contracts",
        "Microsoft.Extensions.Hosting Microsoft.AspNetCore Google MassTransit RabbitMQ Quartz"
    )]
    [InlineData(
        "Forecast.Adapter",
        "Optimizer Scheduler.Contracts Scheduler.Replanning",
        "Microsoft.AspNetCore Google Npgsql Dapper Quartz"
    )]
    [InlineData(
        "Scheduler.Web",
        "Optimizer Scheduler.Contracts Scheduler.Replanning",
        "System.CommandLine Google Npgsql Dapper MassTransit RabbitMQ Quartz"
    )]
    [InlineData(
        "scheduler",
        "Forecast.Adapter Optimizer Scheduler.Contracts Scheduler.Replanning Scheduler.Web",
        "Google MassTransit"
    )]
    public void Project_UsesOnlyWhatLiesBelowIt(string project, string below, string foreign)
    {
        string[] references =
        [
            .. Assembly.Load(project).GetReferencedAssemblies().Select(reference => reference.Name!),
        ];

        Assert.Equal(below, string.Join(' ', references.Intersect(Ours).Order(StringComparer.Ordinal)));
        Assert.DoesNotContain(references, name =>
            foreign.Split(' ').Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
        );
    }
}
