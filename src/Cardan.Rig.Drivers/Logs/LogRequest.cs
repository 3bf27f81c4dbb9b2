namespace Cardan.Rig.Drivers.Logs;

/// <summary>A saved log, and what the user says of it.</summary>
/// <param name="Paths">One file, or one for each shaft.</param>
internal sealed record LogRequest(IReadOnlyList<string> Paths)
{
    /// <summary>
    /// The fields' names by position, in place of the file's own: <c>time_us,input,output</c>. A semicolon parts the lists of
    /// several files, and a single list holds for them all.
    /// </summary>
    public string? Columns { get; init; }

    /// <summary>Rows a second, in place of a time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>Of a workbook. Null takes the one with the most rows of numbers.</summary>
    public string? Sheet { get; init; }
}
