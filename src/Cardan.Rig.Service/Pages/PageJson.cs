using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cardan.Rig.Service.Pages;

/// <summary>
/// JSON for a browser: as <see cref="JsonFormat"/>, with null for a number that is not finite, which plots leave as a hole.
/// </summary>
internal static class PageJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonFormat.Compact) { Converters = { new FiniteOrNull() } };

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
