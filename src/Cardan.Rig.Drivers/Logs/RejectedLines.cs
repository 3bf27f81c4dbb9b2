namespace Cardan.Rig.Drivers.Logs;

/// <summary>Counts the lines that gave no row, and keeps the first places so that the user can look them up.</summary>
internal sealed class RejectedLines
{
    private const int MostPlaces = 5;

    private readonly List<string> _places = [];

    public long Count { get; private set; }

    /// <summary>Whether the next reason will be kept, and so is worth putting into words.</summary>
    public bool WantsReason => _places.Count < MostPlaces;

    /// <summary>Such as <c>line 7 (input is 'nan'), line 9 (…) and 12 more</c>.</summary>
    public string Places => string.Join(", ", _places) + (Count > _places.Count ? $" and {Count - _places.Count} more" : "");

    public void Add(long line, string? reason)
    {
        Count++;
        if (WantsReason)
        {
            _places.Add($"line {line} ({reason})");
        }
    }
}
