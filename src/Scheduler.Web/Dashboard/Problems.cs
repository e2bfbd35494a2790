using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;
using Optimizer.Files;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Web.Access;
using Scheduler.Web.Api;
using Scheduler.Web.Forms;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Dashboard;

/// <summary>Answers whatever goes wrong: a person with a page that leads back, and a program with problem details.</summary>
internal static partial class Problems
{
    public static Problem StoreIsAway { get; } =
        new(
            StatusCodes.Status503ServiceUnavailable,
            "The store is away",
            $"{Outage.StoreIsAway} Nothing can be shown or done until it is back. Published orders stand.",
            "If you were doing something, the history will say whether it was done."
        );

    public static Task WriteAsync(HttpContext context, Problem problem) =>
        Callers.IsProgram(context.Request)
            ? Results
                .Problem(
                    string.Join(' ', problem.Lines),
                    statusCode: problem.Status,
                    title: problem.Title,
                    extensions: new Dictionary<string, object?> { ["faults"] = problem.Lines }
                )
                .ExecuteAsync(context)
            : PageWriter.WriteAsync(
                context,
                problem.Status,
                Rendering.ToHtml(
                    Rendering.Of<ProblemPage>(problem, VisitOf(context, problem), context.Features.Get<NetworkVisit>())
                )
            );

    /// <summary>
    /// Runs the rest of a request, and turns each exception, and each error status with no body, into a problem.
    /// </summary>
    public static async Task GuardAsync(HttpContext context, RequestDelegate next, ILogger logger)
    {
        Problem? problem;
        try
        {
            await next(context);
            problem = context.Response is { HasStarted: false, StatusCode: >= 400 and int status, ContentType: null }
                ? OfStatus(status, context.Request)
                : null;
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            problem = Of(error, context.Request);
            if (problem.Status == StatusCodes.Status500InternalServerError)
            {
                Unanswered(logger, Printable.Line(context.Request.Path.ToString()), error);
            }
        }

        await (problem is null ? Task.CompletedTask : WriteAsync(context, problem));
    }

    // Whoever lacks a role may want to come back as someone else.
    private static Visit VisitOf(HttpContext context, Problem problem)
    {
        var visit = new Visit(PageWriter.RootOf(context.Request));
        return problem.Status == StatusCodes.Status403Forbidden && Roles.HasSignedIn(context.User)
            ? visit with
            {
                User = Roles.NameOf(context.User),
                CanSignOut = true,
                Token = Visit.TokenOf(context),
            }
            : visit;
    }

    private static Problem Of(Exception error, HttpRequest request) =>
        error switch
        {
            ProblemException known => known.Problem,
            RefusalException refusal => new(
                StatusCodes.Status409Conflict,
                "It is refused",
                refusal.In(Callers.IsProgram(request) ? ApiRoutes.Terms : Terms.Plain)
            ),
            BadInputException bad => new(
                StatusCodes.Status400BadRequest,
                "The input has faults",
                UploadForm.FaultsOf(bad)
            ),
            QueueFullException full => new(StatusCodes.Status429TooManyRequests, "Too many what-ifs", full.Message),
            BadHttpRequestException { InnerException: JsonException json } => new(
                StatusCodes.Status400BadRequest,
                "The body does not fit",
                WithoutTypeNames(json)
            ),
            BadHttpRequestException bad => OfStatus(bad.StatusCode, request),
            InvalidDataException => OfStatus(StatusCodes.Status400BadRequest, request),
            OperationCanceledException => new(
                StatusCodes.Status503ServiceUnavailable,
                "The daemon is stopping",
                "The history will say whether it was done."
            ),
            _ when Outage.Caused(error) => StoreIsAway,
            _ => new(
                StatusCodes.Status500InternalServerError,
                "A fault in the daemon",
                "Its log has the details. Planning goes on."
            ),
        };

    private static Problem OfStatus(int status, HttpRequest request) =>
        new(
            status,
            ReasonPhrases.GetReasonPhrase(status),
            status switch
            {
                StatusCodes.Status404NotFound => "There is nothing at this address.",
                StatusCodes.Status405MethodNotAllowed => $"This address does not take {request.Method}.",
                StatusCodes.Status413PayloadTooLarge =>
                    $"A request may have {UploadedFile.MostBytes >> 20} MB. Split it, or use the inbox.",
                StatusCodes.Status415UnsupportedMediaType =>
                    "Send the Content-Type that /openapi/v1.json names: application/json for all but a table.",
                _ => "The request lacks its body, or is malformed. /openapi/v1.json describes the API.",
            }
        );

    private static string WithoutTypeNames(JsonException error) =>
        $"{error.Path}: {TypeName().Replace(error.Message.Split(" Path: ")[0], "the type of this body")} See /openapi/v1.json.";

    [GeneratedRegex(@"(?:type )?'?(?:Scheduler|System)\.[\w.`\[\]]*[\w\]]'?")]
    private static partial Regex TypeName();

    [LoggerMessage(41, LogLevel.Error, "The request for {Path} has failed")]
    private static partial void Unanswered(ILogger logger, string path, Exception error);
}
