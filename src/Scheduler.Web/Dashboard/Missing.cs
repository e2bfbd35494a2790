using Microsoft.AspNetCore.Http;
using Optimizer.Files;
using Scheduler.Replanning.Networks;

namespace Scheduler.Web.Dashboard;

/// <summary>What pages and the API say of something that is not there.</summary>
internal static class Missing
{
    public static ProblemException Network(string name, NetworkCatalog catalog) =>
        Of(
            "No such network",
            name.Length == 0 ? "The address names no network." : $"This daemon plans no network called {name}.",
            Spelling.Advice(name, [.. catalog.All.Select(network => network.Key)])
        );

    public static ProblemException Hold(ScheduledNetwork network) =>
        Of(
            "No plan is held",
            $"No plan of {network.Key} waits for approval. It may have been approved, rejected or replaced, or its period has ended."
        );

    public static ProblemException Upload() =>
        Of("No such upload", "An upload is kept for a week. Upload the file again.");

    public static ProblemException WhatIf() =>
        Of("No such what-if", "This network's history has no what-if of that id.");

    public static ProblemException Of(string title, params string[] lines) =>
        new(new Problem(StatusCodes.Status404NotFound, title, lines));
}
