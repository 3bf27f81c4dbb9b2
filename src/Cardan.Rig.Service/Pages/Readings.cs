namespace Cardan.Rig.Service.Pages;

/// <summary>How a reading is coloured.</summary>
internal enum Tone
{
    Neutral,
    Good,
    Warning,
    Bad,
}

/// <summary>A sentence about the bench or a result.</summary>
/// <param name="Code">Its heading in the manual's troubleshooting page, where it has one.</param>
internal sealed record Finding(Tone Tone, string Text, string? Code = null);

/// <summary>A labelled value, already worded and rounded.</summary>
internal sealed record Fact(string Label, string Value, Tone Tone = Tone.Neutral)
{
    /// <summary>Those that have a value.</summary>
    public static IReadOnlyList<Fact> Known(params IEnumerable<(string Label, string? Value)> facts) =>
        [.. facts.Where(fact => fact.Value is not null).Select(fact => new Fact(fact.Label, fact.Value!))];
}

/// <param name="TextColumns">How many columns at the left hold text rather than numbers.</param>
internal sealed record TextTable(IReadOnlyList<string> Headers, IEnumerable<string[]> Rows, int TextColumns = 0)
{
    public void Print() => Terminal.WriteTable(Headers, Rows, TextColumns);
}
