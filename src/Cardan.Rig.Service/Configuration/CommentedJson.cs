using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Cardan.Rig.Service.Configuration;

/// <summary>
/// Changes values in a configuration file's text, and leaves every other byte as it was typed: comments, layout, the order and spelling
/// of keys, and secrets. It works on bytes, since comments may be in any code page.
/// </summary>
/// <param name="utf8">Valid JSON, apart from comments and trailing commas.</param>
internal sealed class CommentedJson(byte[] utf8)
{
    // People read this file, and no page includes it, so a name keeps its own letters.
    private static readonly JsonSerializerOptions AsTyped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public byte[] Text { get; private set; } = utf8;

    public string NewLine => Text.AsSpan().IndexOf("\r\n"u8) >= 0 ? "\r\n" : "\n";

    /// <summary>Writes whatever differs between two whole sets of settings.</summary>
    /// <param name="before">What the text means now, with the defaults that it leaves out.</param>
    /// <param name="itemDefaults">The defaults of an item of the list with this key, which a new item need not state.</param>
    public void Change(JsonNode before, JsonNode after, Func<string, JsonNode?> itemDefaults) => Change([], before, after, itemDefaults);

    private static string Inline(JsonNode? value) => value switch
    {
        null => "null",
        JsonObject section => $"{{ {string.Join(", ", section.Select(key => $"\"{key.Key}\": {Inline(key.Value)}"))} }}",
        JsonArray list => $"[{string.Join(", ", list.Select(Inline))}]",
        _ => value.ToJsonString(AsTyped),
    };

    private static JsonNode? Without(JsonNode? defaults, JsonNode? value) => value is JsonObject section
        ? new JsonObject(section.Where(key => !JsonNode.DeepEquals(key.Value, defaults?[key.Key]))
            .Select(key => KeyValuePair.Create(key.Key, Without(defaults?[key.Key], key.Value))))
        : value?.DeepClone();

    private static Token Read(ref Utf8JsonReader reader, string key, int memberStart)
    {
        var (type, start) = (reader.TokenType, (int)reader.TokenStartIndex);
        List<Token> children = [];
        while (type is JsonTokenType.StartObject or JsonTokenType.StartArray
            && reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            var (childKey, childStart) = ($"{children.Count}", (int)reader.TokenStartIndex);
            if (type == JsonTokenType.StartObject)
            {
                childKey = reader.GetString()!.Trim();
                reader.Read();
            }

            children.Add(Read(ref reader, childKey, childStart));
        }

        return new(key, type, memberStart, start, (int)reader.BytesConsumed, children);
    }

    private void Change(string[] path, JsonNode? before, JsonNode? after, Func<string, JsonNode?> itemDefaults)
    {
        if (JsonNode.DeepEquals(before, after))
        {
            return;
        }

        if (before is JsonObject && after is JsonObject section)
        {
            foreach (var (key, value) in section)
            {
                Change([.. path, key], before[key], value, itemDefaults);
            }
        }
        else if (after is JsonArray list && itemDefaults(path[^1]) is { } defaults)
        {
            ChangeItems(path, (JsonArray?)before ?? [], list, defaults, itemDefaults);
        }
        else
        {
            Set(path, Without(null, after));
        }
    }

    private void ChangeItems(string[] path, JsonArray before, JsonArray after, JsonNode defaults, Func<string, JsonNode?> itemDefaults)
    {
        if (Find(path) is not (var list, []) || list.Type != JsonTokenType.StartArray)
        {
            Set(path, new JsonArray([.. after.Select(item => Without(defaults, item))]));
            return;
        }

        for (var n = list.Children.Count - 1; n >= after.Count; n--)
        {
            Remove(Find([.. path, $"{n}"]).Token);
        }

        foreach (var (n, item) in after.Index())
        {
            if (n < list.Children.Count)
            {
                Change([.. path, $"{n}"], before[n], item, itemDefaults);
            }
            else
            {
                Append(Find(path).Token, Inline(Without(defaults, item)));
            }
        }
    }

    /// <summary>The deepest value on a path that the text has, and the rest of the path.</summary>
    private (Token Token, string[] Missing) Find(string[] path)
    {
        var reader = new Utf8JsonReader(Text, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        reader.Read();
        var token = Read(ref reader, "", 0);
        while (path is [var key, .. var rest]
            && token.Children.Find(child => child.Key.Equals(key, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            (token, path) = (found, rest);
        }

        return (token, path);
    }

    private void Set(string[] path, JsonNode? value)
    {
        var (token, missing) = Find(path);
        var appends = missing.Length > 0 && token.Type == JsonTokenType.StartObject;
        var nested = Inline(missing.Skip(appends ? 1 : 0).Reverse().Aggregate(value, (inner, key) => new JsonObject { [key] = inner }));
        if (appends)
        {
            Append(token, $"\"{missing[0]}\": {nested}");
        }
        else
        {
            Splice(token.Start, token.End, nested);
        }
    }

    // On a line of its own where the closing bracket has one, and otherwise after the last member.
    private void Append(Token parent, string member)
    {
        var last = parent.Children.LastOrDefault();
        var closingLine = LineStart(parent.End - 1);
        if (closingLine > parent.Start && Indent(closingLine).Length == parent.End - 1 - closingLine)
        {
            var indent = last is not null && LineStart(last.MemberStart) > parent.Start
                ? Indent(LineStart(last.MemberStart))
                : $"{Indent(closingLine)}  ";
            var needsComma = last is not null && CommaAfter(last) is null;
            Splice(closingLine, closingLine, $"{indent}{member}{(needsComma ? "" : ",")}{NewLine}");
            if (needsComma)
            {
                Splice(last!.End, last.End, ",");
            }
        }
        else
        {
            var at = last?.End ?? parent.Start + 1;
            Splice(at, at, last is null ? $" {member} " : $", {member}");
        }
    }

    private void Remove(Token item)
    {
        if (CommaAfter(item) is { } comma)
        {
            Splice(comma, comma + 1, "");
        }

        Splice(item.Start, item.End, "");
        var line = LineStart(item.Start);
        var rest = Text.AsSpan(line + Indent(line).Length);
        if (rest.StartsWith("\r\n"u8) || rest.StartsWith("\n"u8))
        {
            Splice(line, line + Text.AsSpan(line).IndexOf((byte)'\n') + 1, "");
        }
    }

    // Only blanks and comments can stand between a value and its comma.
    private int? CommaAfter(Token token)
    {
        for (var at = token.End; ; at++)
        {
            var rest = Text.AsSpan(at);
            if (rest.StartsWith("//"u8))
            {
                at += rest.IndexOfAny("\r\n"u8);
            }
            else if (rest.StartsWith("/*"u8))
            {
                at += rest[2..].IndexOf("*/"u8) + 3;
            }
            else if (!char.IsWhiteSpace((char)rest[0]))
            {
                return rest[0] == ',' ? at : null;
            }
        }
    }

    private int LineStart(int at) => Text.AsSpan(0, at).LastIndexOf((byte)'\n') + 1;

    private string Indent(int lineStart) => Encoding.ASCII.GetString(Text, lineStart, Text.AsSpan(lineStart).IndexOfAnyExcept(" \t"u8));

    private void Splice(int start, int end, string text) =>
        Text = [.. Text.AsSpan(0, start), .. Encoding.UTF8.GetBytes(text), .. Text.AsSpan(end)];

    /// <param name="MemberStart">Where its key begins, or the value itself in a list.</param>
    private sealed record Token(string Key, JsonTokenType Type, int MemberStart, int Start, int End, List<Token> Children);
}
