using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Scheduler.Contracts;
using Scheduler.Web.Forms;

namespace Scheduler.Web.Api;

/// <summary>How the API writes JSON, and what its OpenAPI document says beyond the types.</summary>
internal static class ApiDocument
{
    private const string Bearer = "bearer";

    public static void AddTo(IServiceCollection services)
    {
        // Unknown fields are refused. A misspelt edit or limit would otherwise be ignored in silence.
        services.ConfigureHttpJsonOptions(json =>
        {
            JsonSerializerOptions options = json.SerializerOptions;
            options.NumberHandling = JsonNumberHandling.Strict;
            options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            options.RespectRequiredConstructorParameters = true;
            options.RespectNullableAnnotations = true;
        });
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.AddOpenApi(options =>
        {
            options.ShouldInclude = route => route.RelativePath?.StartsWith("api/", StringComparison.Ordinal) == true;
            options.AddDocumentTransformer(DescribeAsync);
        });
    }

    /// <summary>Gives a route its operation id and summary, and the error responses that all routes share.</summary>
    public static RouteHandlerBuilder Documented(this RouteHandlerBuilder route, string name, string summary) =>
        route
            .WithName(name)
            .WithSummary(summary)
            .WithTags("networks")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    /// <summary>Says that a route takes a message of a type, or a list of them. The intake reads them, and not the server.</summary>
    public static RouteHandlerBuilder TakesMessages(this RouteHandlerBuilder route, Type message) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancellation) =>
            {
                var one = new OpenApiSchema { AnyOf = [] };
                foreach (Type type in ContractsOf(message))
                {
                    OpenApiSchema schema = Open(await context.GetOrCreateSchemaAsync(type, null, cancellation));

                    // The route names the network.
                    schema.Required?.Remove("network");
                    schema.Title = type.Name;
                    one.AnyOf.Add(schema);
                }

                operation.RequestBody = BodyOf(
                    "application/json",
                    new OpenApiSchema { OneOf = [one, new OpenApiSchema { Type = JsonSchemaType.Array, Items = one }] }
                );
            }
        );

    public static RouteHandlerBuilder TakesTable(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                Dictionary<string, IOpenApiSchema> fields = UploadForm.Options.ToDictionary(
                    option => option,
                    IOpenApiSchema (option) =>
                        new OpenApiSchema
                        {
                            Type = JsonSchemaType.String,
                            Description = $"As --{option} of \"scheduler send\". A switch is \"true\".",
                        }
                );
                fields[UploadForm.File] = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
                operation.RequestBody = BodyOf(
                    "multipart/form-data",
                    new OpenApiSchema
                    {
                        Type = JsonSchemaType.Object,
                        Properties = fields,
                        Required = new HashSet<string> { UploadForm.File },
                    }
                );
                return Task.CompletedTask;
            }
        );

    private static OpenApiRequestBody BodyOf(string type, OpenApiSchema schema) =>
        new()
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { [type] = new() { Schema = schema } },
        };

    private static IEnumerable<Type> ContractsOf(Type sort) =>
        sort
            .Assembly.GetExportedTypes()
            .Where(type => type.IsAssignableTo(sort) && type.IsSealed)
            .OrderBy(type => type.Name, StringComparer.Ordinal);

    // Messages and events may have fields beyond the known ones.
    private static OpenApiSchema Open(OpenApiSchema schema)
    {
        schema.AdditionalPropertiesAllowed = true;
        return schema;
    }

    private static async Task DescribeAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "Scheduler",
            Version = "1",
            Description =
                "What stands in each network, and what a planner can do about it. GET needs the viewer's role, and POST the planner's.",
        };
        document.Servers = [new OpenApiServer { Url = ".." }];
        document.AddComponent<IOpenApiSecurityScheme>(
            Bearer,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Bearer }
        );
        document.Security =
        [
            new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] },
        ];
        var anyEvent = new OpenApiSchema
        {
            Description = "An event, as the bus carries it. Its type says which.",
            AnyOf = [],
        };
        foreach (Type type in ContractsOf(typeof(SchedulerEvent)))
        {
            OpenApiSchema schema = Open(await context.GetOrCreateSchemaAsync(type, null, cancellation));
            schema.Title = type.Name;
            anyEvent.AnyOf.Add(schema);
        }

        document.Components!.Schemas![nameof(EventBody)] = anyEvent;
    }
}
