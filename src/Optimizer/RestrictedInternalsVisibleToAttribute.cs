namespace System.Runtime.CompilerServices;

/// <summary>Limits a friend assembly to the internals of some namespaces and those within them.</summary>
/// <remarks>BannedApiAnalyzers enforces it, and looks for it under this name, but does not ship it.</remarks>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class RestrictedInternalsVisibleToAttribute(string assemblyName, params string[] allowedNamespaces)
    : Attribute
{
    public string AssemblyName => assemblyName;

    public string[] AllowedNamespaces => allowedNamespaces;
}
