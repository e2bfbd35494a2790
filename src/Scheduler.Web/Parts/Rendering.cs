using System.Text.Encodings.Web;
using System.Text.Unicode;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;

namespace Scheduler.Web.Parts;

/// <summary>Turns components into HTML, for the dashboard and for files alike.</summary>
/// <remarks>
/// A component is public, so its parameters cannot be of our internal types. It takes those as cascading values.
/// </remarks>
internal static class Rendering
{
    // The default encoder would spell every letter beyond ASCII as a number.
    private static readonly ServiceProvider Services = new ServiceCollection()
        .AddSingleton(HtmlEncoder.Create(UnicodeRanges.All))
        .BuildServiceProvider();

    /// <summary>A component with some models, each of which reaches it and its children by its type.</summary>
    public static RenderFragment Of<TComponent>(params object?[] models)
        where TComponent : IComponent =>
        With(
            builder =>
            {
                builder.OpenComponent<TComponent>(0);
                builder.CloseComponent();
            },
            models
        );

    public static RenderFragment With(RenderFragment content, params object?[] models) =>
        models
            .OfType<object>()
            .Aggregate(content, (inner, model) => builder =>
                {
                    builder.OpenComponent(0, typeof(CascadingValue<>).MakeGenericType(model.GetType()));
                    builder.AddComponentParameter(1, nameof(CascadingValue<>.Value), model);
                    builder.AddComponentParameter(2, nameof(CascadingValue<>.IsFixed), true);
                    builder.AddComponentParameter(3, nameof(CascadingValue<>.ChildContent), inner);
                    builder.CloseComponent();
                });

    /// <summary>No component waits for anything, so this does not block.</summary>
    public static string ToHtml(RenderFragment content)
    {
        using var renderer = new HtmlRenderer(Services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(Root.Content)] = content }
        );
        return renderer
            .Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<Root>(parameters)).ToHtmlString())
            .GetAwaiter()
            .GetResult();
    }

    private sealed class Root : ComponentBase
    {
        [Parameter]
        public RenderFragment? Content { get; set; }

        protected override void BuildRenderTree(Microsoft.AspNetCore.Components.Rendering.RenderTreeBuilder builder) =>
            builder.AddContent(0, Content);
    }
}
