using System.Globalization;
using System.Text.Json;
using Cardan.Core;

namespace Cardan.Rig.Service.Configuration;

internal enum NodeKind
{
    Null,
    Value,
    Section,
    List,
}

/// <summary>A value as it was typed, with the place where it was typed, before it is given a type.</summary>
/// <param name="place">The file and line, or the environment variable.</param>
internal sealed class SettingNode(NodeKind kind, string place, string text = "")
{
    public NodeKind Kind => kind;

    public string Place => place;

    public string Text => text;

    /// <summary>A list's items have their index as the key.</summary>
    public List<(string Key, SettingNode Node)> Children { get; } = [];

    public SettingNode? this[string key] => IndexOf(key) is >= 0 and var index ? Children[index].Node : null;

    /// <exception cref="BadInputException">It is not JSON, even allowing for comments and trailing commas.</exception>
    public static SettingNode Parse(byte[] utf8, string source)
    {
        var reader = new Utf8JsonReader(utf8, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        var (counted, line) = (0, 1);
        string PlaceOf(long offset)
        {
            line += utf8.AsSpan(counted, (int)offset - counted).Count((byte)'\n');
            counted = (int)offset;
            return $"{source}, line {line}";
        }

        try
        {
            reader.Read();
            var root = Read(ref reader, PlaceOf);
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            // The parser's own message can quote a secret.
            throw new BadInputException(
                JsonText.DescribeFault(utf8, source, (int)(error.LineNumber ?? 0), (int)(error.BytePositionInLine ?? 0)));
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException($"{PlaceOf(reader.TokenStartIndex)}: {JsonText.LegacyCodePage}");
        }
    }

    /// <summary>Replaces or adds the value at a path of keys and list indices.</summary>
    public void Override(ReadOnlySpan<string> path, SettingNode value)
    {
        var index = IndexOf(path[0]);
        if (Kind == NodeKind.List && index < 0 && path[0] != Children.Count.ToString(CultureInfo.InvariantCulture))
        {
            throw new BadInputException($"{value.Place}: '{path[0]}' must be an index into the list, from 0 to {Children.Count}.");
        }

        var child = path.Length == 1 ? value
            : index >= 0 && Children[index].Node is { Kind: NodeKind.Section or NodeKind.List } existing ? existing
            : new SettingNode(path[1].All(char.IsAsciiDigit) ? NodeKind.List : NodeKind.Section, value.Place);
        if (index < 0)
        {
            Children.Add((path[0], child));
        }
        else
        {
            Children[index] = (path[0], child);
        }

        if (path.Length > 1)
        {
            child.Override(path[1..], value);
        }
    }

    private static SettingNode Read(ref Utf8JsonReader reader, Func<long, string> placeOf)
    {
        var place = placeOf(reader.TokenStartIndex);
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return reader.TokenType switch
            {
                JsonTokenType.Null => new(NodeKind.Null, place),
                JsonTokenType.String => new(NodeKind.Value, place, reader.GetString()!),
                _ => new(NodeKind.Value, place, System.Text.Encoding.UTF8.GetString(reader.ValueSpan)),
            };
        }

        var node = new SettingNode(reader.TokenType == JsonTokenType.StartObject ? NodeKind.Section : NodeKind.List, place);
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var key = node.Children.Count.ToString(CultureInfo.InvariantCulture);
            if (node.Kind == NodeKind.Section)
            {
                key = reader.GetString()!.Trim();
                reader.Read();
            }

            node.Children.Add((key, Read(ref reader, placeOf)));
        }

        return node;
    }

    private int IndexOf(string key) => Children.FindIndex(child => child.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
}
