using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Pages;

/// <summary>The scripts, styles and pages that are built into the program, by file name.</summary>
internal static partial class EmbeddedAssets
{
    /// <summary>Null where there is no such file.</summary>
    public static Stream? Open(string name) => typeof(EmbeddedAssets).Assembly.GetManifestResourceStream(name);

    /// <summary>With LF line ends, as a browser sees inline text when it checks a hash.</summary>
    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    /// <summary>A script and all that it imports, as one module. Their top-level names must differ.</summary>
    public static string Module(string name)
    {
        HashSet<string> included = [];
        string Inline(string file) => included.Add(file) ? Import().Replace(Text(file), import => Inline(import.Groups[1].Value)) : "";
        return Inline(name);
    }

    /// <summary>A page with each <c>&lt;!-- include FILE --&gt;</c> replaced by that file.</summary>
    public static string Page(string name) => Include().Replace(Text(name), include => Text(include.Groups[1].Value));

    [GeneratedRegex(@"^import .* from '\./(.+)';$", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"<!-- include (\S+) -->")]
    private static partial Regex Include();
}
