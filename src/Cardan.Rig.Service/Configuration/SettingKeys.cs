using System.ComponentModel;
using System.Reflection;

namespace Cardan.Rig.Service.Configuration;

/// <summary>What the settings types say about their keys, for binding, writing and the schema alike.</summary>
internal static class SettingKeys
{
    public static PropertyInfo[] Of(Type section) => Array.FindAll(section.GetProperties(), key => key.SetMethod?.IsPublic == true);

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>Null unless the type is a list.</summary>
    public static Type? ItemOf(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    public static bool IsSection(Type type) => type.IsClass && type != typeof(string);

    public static bool IsSecret(PropertyInfo key) => key.IsDefined(typeof(PasswordPropertyTextAttribute));

    public static bool TakesNull(PropertyInfo key) => new NullabilityInfoContext().Create(key).WriteState == NullabilityState.Nullable;

    /// <summary>An enum's value as it is written in a file.</summary>
    public static string Word(object value) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()!);

    /// <summary>Advice for a key that the section does not have.</summary>
    public static string Suggest(string typed, Type section)
    {
        var names = Of(section).Select(key => key.Name).ToArray();
        var nearest = names.MinBy(name => Distance(typed.ToUpperInvariant(), name.ToUpperInvariant()))!;
        if (Distance(typed.ToUpperInvariant(), nearest.ToUpperInvariant()) <= Math.Max(1, nearest.Length / 3))
        {
            return $"Did you mean {nearest}?";
        }

        var elsewhere = Paths(typeof(RigConfiguration))
            .Where(path => $".{path}".EndsWith($".{typed}", StringComparison.OrdinalIgnoreCase))
            .ToArray();
        return elsewhere.Length is 1 or 2
            ? $"It belongs at {string.Join(" or ", elsewhere)}."
            : $"The keys here are {string.Join(", ", names)}.";
    }

    /// <summary>Every key under a section, such as <c>Driveline.Joints[].AngleDeg</c>.</summary>
    public static IEnumerable<string> Paths(Type section) => Of(section).SelectMany(key =>
    {
        var item = ItemOf(key.PropertyType);
        var inner = IsSection(item ?? key.PropertyType) ? Paths(item ?? key.PropertyType) : [];
        return inner.Select(path => $"{key.Name}{(item is null ? "" : "[]")}.{path}").Prepend(key.Name);
    });

    // Levenshtein's distance.
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
