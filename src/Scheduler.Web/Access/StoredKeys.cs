using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Access;

/// <summary>Keeps the keys of ASP.NET Core's data protection in the store. Its interface cannot wait asynchronously.</summary>
internal sealed class StoredKeys(SharedKeys keys) : IXmlRepository
{
    private int _known;

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        List<string> all = keys.AllAsync(CancellationToken.None).GetAwaiter().GetResult();
        _known = all.Count;
        return all.ConvertAll(XElement.Parse);
    }

    public void StoreElement(XElement element, string friendlyName) =>
        keys.AddAsync(element.ToString(SaveOptions.DisableFormatting), _known, CancellationToken.None)
            .GetAwaiter()
            .GetResult();
}
