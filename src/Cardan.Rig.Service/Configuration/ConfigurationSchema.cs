using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Cardan.Rig.Service.Configuration;

/// <summary>The JSON schema with which an editor completes and checks a configuration, made from the settings types.</summary>
internal static class ConfigurationSchema
{
    public const string FileName = "cardan.schema.json";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Generate()
    {
        var schema = Of(typeof(RigConfiguration));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "Cardan Rig configuration");
        // Visual Studio Code reads these two.
        schema.Insert(2, "allowComments", true);
        schema.Insert(3, "allowTrailingCommas", true);
        schema["properties"]!["$schema"] = new JsonObject { ["type"] = "string" };
        return schema.ToJsonString(Readable) + "\n";
    }

    private static JsonObject Of(Type type)
    {
        if (SettingKeys.ItemOf(type) is { } item)
        {
            return new() { ["type"] = "array", ["items"] = Of(item) };
        }

        if (type.IsEnum)
        {
            return new() { ["type"] = "string", ["enum"] = ConfigurationJson.ToNode(Enum.GetValues(type)) };
        }

        if (!SettingKeys.IsSection(type))
        {
            return new()
            {
                ["type"] = type == typeof(string)
                    ? "string"
                    : type == typeof(bool) ? "boolean" : type == typeof(double) ? "number" : "integer",
            };
        }

        var (defaults, keys) = (Activator.CreateInstance(type), SettingKeys.Of(type));
        var section = new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                keys.Select(key => KeyValuePair.Create<string, JsonNode?>(key.Name, Of(key, key.GetValue(defaults))))),
        };
        if (keys.Where(key => key.IsDefined(typeof(RequiredAttribute))).Select(key => key.Name).ToArray() is { Length: > 0 } required)
        {
            section["required"] = ConfigurationJson.ToNode(required);
        }

        return section;
    }

    private static JsonObject Of(PropertyInfo key, object? byDefault)
    {
        var schema = Of(SettingKeys.Plain(key.PropertyType));
        schema.Insert(0, "description", key.GetCustomAttribute<DescriptionAttribute>()?.Description);
        var types = new JsonArray((string)schema["type"]!);
        if (SettingKeys.Plain(key.PropertyType) == typeof(int))
        {
            // Manuals give addresses and registers in hexadecimal.
            types.Add("string");
            schema["pattern"] = "^0[xX][0-9a-fA-F]+$";
        }

        if (SettingKeys.TakesNull(key))
        {
            types.Add("null");
            schema["enum"]?.AsArray().Add(null);
        }

        if (types.Count > 1)
        {
            schema["type"] = types;
        }

        if (key.GetCustomAttribute<RangeAttribute>() is { } range)
        {
            schema[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = ConfigurationJson.ToNode(range.Minimum);
            schema[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = ConfigurationJson.ToNode(range.Maximum);
        }

        if (!key.IsDefined(typeof(RequiredAttribute)) && ConfigurationJson.ToNode(byDefault) is JsonValue value)
        {
            schema["default"] = value;
        }

        return schema;
    }
}
