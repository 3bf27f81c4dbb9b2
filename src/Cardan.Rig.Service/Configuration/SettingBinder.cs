using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using Cardan.Core;

namespace Cardan.Rig.Service.Configuration;

/// <summary>
/// Turns typed values into a settings record. The framework's binder cannot name a line, and lets a bad item drop out of a list.
/// </summary>
internal static class SettingBinder
{
    public static T Bind<T>(SettingNode root) => (T)Bind(root, typeof(T), "", null);

    private static object Bind(SettingNode node, Type type, string path, PropertyInfo? key)
    {
        if (SettingKeys.ItemOf(type) is { } item)
        {
            Expect(node, NodeKind.List, path, "a list in [ ]");
            var list = Array.CreateInstance(item, node.Children.Count);
            for (var i = 0; i < list.Length; i++)
            {
                list.SetValue(Bind(node.Children[i].Node, item, $"{path}[{i}]", null), i);
            }

            return list;
        }

        if (SettingKeys.IsSection(type))
        {
            Expect(node, NodeKind.Section, path, "a set of keys in { }");
            return BindSection(node, type, path);
        }

        Expect(node, NodeKind.Value, path, "a single value");
        var value = Convert(node, SettingKeys.Plain(type), path);
        if (key is not null && Violation(key, value) is { } rule)
        {
            throw Fault(node, path, SettingKeys.IsSecret(key) ? $"{rule}." : $"is {Quoted(node)}, but {rule}.");
        }

        return value;
    }

    private static object BindSection(SettingNode node, Type type, string path)
    {
        var (section, keys) = (Activator.CreateInstance(type)!, SettingKeys.Of(type));
        string PathOf(string name) => path == "" ? name : $"{path}.{name}";
        foreach (var (name, child) in node.Children)
        {
            var key = Array.Find(keys, key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (key is null)
            {
                if (name != "$schema")
                {
                    var shown = Shortened(name);
                    throw Fault(child, PathOf(shown), $"is not a known key. {SettingKeys.Suggest(shown, type)}");
                }
            }
            else if (node[name] != child)
            {
                throw Fault(child, PathOf(key.Name), "is given twice. Keep one.");
            }
            else if (child.Kind != NodeKind.Null)
            {
                key.SetValue(section, Bind(child, key.PropertyType, PathOf(key.Name), key));
            }
            else if (SettingKeys.TakesNull(key))
            {
                key.SetValue(section, null);
            }
            else if (!SettingKeys.IsSection(key.PropertyType))
            {
                throw Fault(child, PathOf(key.Name), "needs a value. Give one, or leave the key out.");
            }
        }

        if (Array.Find(keys, key => node[key.Name] is null && key.IsDefined(typeof(RequiredAttribute))) is { } missing)
        {
            throw Fault(node, PathOf(missing.Name), "is missing.");
        }

        if (section is IValidatableObject rules && FirstBroken(rules, node, path) is { } broken)
        {
            throw broken.MemberNames.FirstOrDefault() is { } name
                ? Fault(node[name] ?? node, PathOf(name) + ":", broken.ErrorMessage!)
                : Fault(node, path + ":", broken.ErrorMessage!);
        }

        return section;
    }

    private static ValidationResult? FirstBroken(IValidatableObject rules, SettingNode node, string path)
    {
        try
        {
            return rules.Validate(new ValidationContext(rules)).FirstOrDefault();
        }
        catch (BadInputException error)
        {
            throw Fault(node, path + ":", error.Message);
        }
    }

    private static object Convert(SettingNode node, Type type, string path)
    {
        var text = node.Text.Trim();
        if (type == typeof(string))
        {
            return text.Any(char.IsControl) ? throw Fault(node, path, @"holds a control character. In a path, write / or \\ for \.") : text;
        }

        if (type == typeof(bool))
        {
            return bool.TryParse(text, out var flag) ? flag : throw Fault(node, path, $"is {Quoted(node)}, but must be true or false.");
        }

        if (type.IsEnum)
        {
            var words = Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(value => Enum.ToObject(type, value)).ToArray();
            var bare = text.Replace("-", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal);
            return Array.Find(words, word => bare.Equals(word.ToString(), StringComparison.OrdinalIgnoreCase))
                ?? throw Fault(node, path, $"is {Quoted(node)}, but must be one of {string.Join(", ", words.Select(SettingKeys.Word))}.");
        }

        var number = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            ? uint.TryParse(text.AsSpan(2), NumberStyles.AllowHexSpecifier, null, out var hex) ? hex : double.NaN
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) ? parsed : double.NaN;
        if (!double.IsFinite(number))
        {
            throw Fault(node, path, $"is {Quoted(node)}, but must be a number, with a point for decimals and no unit.");
        }

        try
        {
            return type == typeof(double) || double.IsInteger(number)
                ? System.Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
                : throw Fault(node, path, $"is {Quoted(node)}, but must be a whole number.");
        }
        catch (OverflowException)
        {
            throw Fault(node, path, $"is {Quoted(node)}, which is out of range.");
        }
    }

    private static string? Violation(PropertyInfo key, object value)
    {
        static double Number(object value) => System.Convert.ToDouble(value, CultureInfo.InvariantCulture);
        foreach (var rule in key.GetCustomAttributes<ValidationAttribute>())
        {
            switch (rule)
            {
                case RangeAttribute range:
                    var (number, low, high) = (Number(value), Number(range.Minimum), Number(range.Maximum));
                    if (number < low || number > high || (range.MinimumIsExclusive && number == low)
                        || (range.MaximumIsExclusive && number == high))
                    {
                        var above = range.MinimumIsExclusive ? "over" : "at least";
                        var below = range.MaximumIsExclusive ? "under" : "at most";
                        return FormattableString.Invariant($"must be {above} {low:G10} and {below} {high:G10}");
                    }

                    break;
                case StringLengthAttribute length when !length.IsValid(value):
                    return $"must have {length.MinimumLength} to {length.MaximumLength} characters";
            }
        }

        return null;
    }

    private static void Expect(SettingNode node, NodeKind kind, string path, string shape)
    {
        if (node.Kind != kind)
        {
            throw Fault(node, path == "" ? "The whole" : path, $"must be {shape}.");
        }
    }

    private static string Quoted(SettingNode node) => $"'{Shortened(node.Text)}'";

    private static string Shortened(string text) =>
        string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c)) + (text.Length > 40 ? "…" : "");

    private static BadInputException Fault(SettingNode node, string subject, string fault) =>
        new(subject == ":" ? $"{node.Place}: {fault}" : $"{node.Place}: {subject} {fault}");
}
