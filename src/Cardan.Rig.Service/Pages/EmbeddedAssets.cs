namespace Cardan.Rig.Service.Pages;

/// <summary>The scripts, styles and pages that are built into the program, by file name.</summary>
internal static class EmbeddedAssets
{
    /// <summary>Null where there is no such file.</summary>
    public static Stream? Open(string name) => typeof(EmbeddedAssets).Assembly.GetManifestResourceStream(name);

    /// <summary>With LF line ends, as a browser sees inline text when it checks a hash.</summary>
    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
