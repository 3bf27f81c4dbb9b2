using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Studies;

internal static class StudyJson
{
    public static double Number(this JsonElement parent, string key) => parent.GetProperty(key).GetDouble();

    public static string? Text(this JsonElement parent, string key) => parent.GetProperty(key).GetString();

    public static JsonElement[] Items(this JsonElement parent, string key) => [.. parent.GetProperty(key).EnumerateArray()];

    /// <summary>The plots of a saved page.</summary>
    public static JsonElement[] PlotsIn(string path) =>
        [.. File.ReadAllText(path)
            .Split("<script type=\"application/json\">")
            .Skip(1)
            .Select(rest => JsonElement.Parse(rest[..rest.IndexOf("</script>", StringComparison.Ordinal)]))];
}
