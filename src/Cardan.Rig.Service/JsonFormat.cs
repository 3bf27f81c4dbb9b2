using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cardan.Rig.Service;

/// <summary>How results are written as JSON, on the command line, over HTTP and in run files.</summary>
internal static class JsonFormat
{
    public static JsonSerializerOptions Compact { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        NumberHandling = JsonNumberHandling.Strict,
    };

    public static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true };
}
