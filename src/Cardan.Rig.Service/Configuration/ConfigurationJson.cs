using System.Collections;
using System.Text;
using System.Text.Json.Nodes;

namespace Cardan.Rig.Service.Configuration;

/// <summary>Settings to and from JSON text, with the keys spelt as in a configuration file.</summary>
internal static class ConfigurationJson
{
    /// <summary>Binds and checks any section.</summary>
    /// <param name="place">What messages call the text.</param>
    public static T Read<T>(string json, string place) => SettingBinder.Bind<T>(Parse(json, place));

    /// <summary>Leaves out every secret, and any user and password in a URL.</summary>
    public static string Write(object settings) => ToNode(settings)!.ToJsonString();

    public static JsonNode? ToNode(object? value) => value switch
    {
        null => null,
        string text => WithoutLogin(text),
        bool flag => flag,
        Enum => SettingKeys.Word(value),
        IConvertible number => number.ToDouble(null),
        IEnumerable items => new JsonArray([.. items.Cast<object>().Select(ToNode)]),
        _ => new JsonObject(SettingKeys.Of(value.GetType())
            .Where(key => !SettingKeys.IsSecret(key))
            .Select(key => KeyValuePair.Create(key.Name, ToNode(key.GetValue(value))))),
    };

    private static SettingNode Parse(string json, string place) => SettingNode.Parse(Encoding.UTF8.GetBytes(json), place);

    private static string WithoutLogin(string text) =>
        (text.IndexOf("://", StringComparison.Ordinal), text.LastIndexOf('@')) is ( > 0 and var scheme, var at) && at > scheme
            ? text[..(scheme + "://".Length)] + text[(at + 1)..]
            : text;
}
