using Cardan.Core;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>How the rows of a saved file are split, and which of their fields hold numbers, as the rows themselves show it.</summary>
internal sealed class TableShape
{
    /// <summary>The shape is judged from the last lines at hand, since titles and banners come first.</summary>
    private const int JudgedLines = 64;

    private readonly LineFields _cell = new();

    /// <param name="lines">The file's first lines that are not blank.</param>
    /// <param name="formats">Those that the file may have, in order of trust.</param>
    /// <param name="stripsPrefix">Whether a <see cref="TimePrefix"/> is no field.</param>
    /// <exception cref="BadInputException">There are no rows of numbers, or they have too many fields.</exception>
    public TableShape(string name, List<SavedLine> lines, LineFormat[] formats, bool stripsPrefix)
    {
        StripsPrefix = stripsPrefix;
        var judged = lines[Math.Max(0, lines.Count - JudgedLines)..];
        var votes = Array.ConvertAll(formats, format => Vote(judged, format));
        var best = votes.Max(vote => vote.Score);
        var chosen = Array.Find(votes, vote => vote.Score >= 0.7 * best)!;
        (Format, Count) = (chosen.Format, chosen.Count);
        if (best == 0)
        {
            throw new BadInputException(lines.Count == 0
                ? $"{name} is empty."
                : $"{name} has no rows of numbers. Line {lines[^1].Number} is {SavedFile.Quote(lines[^1].Text)}.");
        }

        if (Count > LineFields.MaxCount)
        {
            throw TooManyColumns(name, chosen.Rows[0].Number);
        }

        var numbers = new int[Count];
        foreach (var row in chosen.Rows)
        {
            var text = Split(row);
            for (var field = 0; field < Count; field++)
            {
                numbers[field] += Numeral.IsNumber(Fields.Value(text, field)) ? 1 : 0;
            }
        }

        var most = numbers.Max();
        HoldsNumbers = Array.ConvertAll(numbers, count => 2 * count > most);
        Typical = chosen.Rows.MaxBy(row => (NumbersIn(row), -Math.Abs(row.Number - chosen.Rows[chosen.Rows.Count / 2].Number)))!;
    }

    public LineFormat Format { get; }

    public bool StripsPrefix { get; }

    /// <summary>The usual number of fields in a row.</summary>
    public int Count { get; }

    /// <summary>For each field, whether it is a number in most rows.</summary>
    public bool[] HoldsNumbers { get; }

    /// <summary>A row of the usual shape.</summary>
    public SavedLine Typical { get; }

    /// <summary>A sentence that shows a row in a message.</summary>
    public string Example => $"Line {Typical.Number} is {SavedFile.Quote(Content(Typical.Text))}.";

    /// <summary>The fields of the line that was split last.</summary>
    public LineFields Fields { get; } = new();

    public static BadInputException TooManyColumns(string name, long line) =>
        new($"{name}, line {line}: there are more columns than the limit of {LineFields.MaxCount}.");

    /// <summary>The part of a line that holds its fields.</summary>
    public ReadOnlySpan<byte> Content(ReadOnlySpan<byte> line) => StripsPrefix ? TimePrefix.Strip(line) : line;

    /// <summary>Fills <see cref="Fields"/>, and gives the text that they refer to.</summary>
    public ReadOnlySpan<byte> Split(SavedLine line) => Split(line, Format);

    /// <summary>Whether a line has about the usual fields, and numbers in most places where rows have them.</summary>
    public bool IsRow(SavedLine line) =>
        2 * NumbersIn(line) > HoldsNumbers.AsSpan().Count(true) && (!Format.PartsAtSpaces || Fields.Count >= Count);

    /// <summary>Splits a line, and counts its numbers in the places where rows have them.</summary>
    public int NumbersIn(SavedLine line)
    {
        var text = Split(line);
        var numbers = 0;
        for (var field = 0; field < Math.Min(Count, Fields.Count); field++)
        {
            numbers += HoldsNumbers[field] && Numeral.IsNumber(Fields.Value(text, field)) ? 1 : 0;
        }

        return numbers;
    }

    private ReadOnlySpan<byte> Split(SavedLine line, LineFormat format)
    {
        var text = Content(line.Text);
        Fields.Split(text, format);
        return text;
    }

    /// <summary>
    /// The number of fields that a format gives most often, and how well it then reads the lines. Later lines weigh more.
    /// </summary>
    private Reading Vote(List<SavedLine> lines, LineFormat format)
    {
        var readings = new Dictionary<int, Reading>();
        var best = new Reading(format, 0);
        for (var n = 0; n < lines.Count; n++)
        {
            if (Merit(Split(lines[n], format), format) is > 0 and var merit)
            {
                var reading = readings[Fields.Count] = readings.GetValueOrDefault(Fields.Count) ?? new(format, Fields.Count);
                reading.Rows.Add(lines[n]);
                reading.Score += merit * (lines.Count + 2 * n);
                best = reading.Score > best.Score ? reading : best;
            }
        }

        return best;
    }

    /// <summary>How well a format reads a line: not at all, badly, with one number, or with several.</summary>
    private int Merit(ReadOnlySpan<byte> text, LineFormat format)
    {
        var numbers = 0;
        var clean = Fields.Count > 1 && (format.Separator != 0 || !text.Contains((byte)'"'));
        for (var field = 0; field < Fields.Count; field++)
        {
            var isNumber = Numeral.IsNumber(Fields.Value(text, field));
            numbers += isNumber ? 1 : 0;
            clean = clean && (isNumber || !SplitsIntoNumbers(Fields.Value(text, field)));
        }

        // Prose has a number here and there when it is split at spaces.
        clean &= !format.PartsAtSpaces || 2 * numbers >= Fields.Count;
        return (numbers, clean) switch
        {
            (0, _) => 0,
            (_, false) => 1,
            (1, true) => 4,
            _ => 8,
        };
    }

    /// <summary>A cell such as <c>001;12</c> or <c>t:5</c> shows that the line was split in the wrong places.</summary>
    private bool SplitsIntoNumbers(ReadOnlySpan<byte> cell)
    {
        _cell.Split(cell, new(0, CommaInNumbers: false));
        var numbers = 0;
        while (numbers < _cell.Count && Numeral.IsNumber(_cell.Value(cell, numbers)))
        {
            numbers++;
        }

        return numbers > 0 && numbers == _cell.Count;
    }

    private sealed record Reading(LineFormat Format, int Count)
    {
        public List<SavedLine> Rows { get; } = [];

        public int Score { get; set; }
    }
}
