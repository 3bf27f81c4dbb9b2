using Cardan.Core;

namespace Cardan.Rig.Drivers;

/// <summary>A key of a device's settings cannot be used.</summary>
/// <param name="reason">Why, and the fix; it follows the key and a colon.</param>
internal sealed class SettingException(string key, string reason) : BadInputException($"{key}: {reason}")
{
    public string Key => key;

    public string Reason => reason;

    /// <summary>Builds a nested part of the settings, and puts its place before the key of any fault.</summary>
    public static T Under<T>(string place, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (SettingException error) when (!error.Key.StartsWith("Channels.", StringComparison.Ordinal))
        {
            throw new SettingException($"{place}.{error.Key}", error.Reason);
        }
    }
}
