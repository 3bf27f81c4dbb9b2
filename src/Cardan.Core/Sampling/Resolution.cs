namespace Cardan.Core.Sampling;

/// <summary>
/// A shaft channel's finest step over time, in rad. The timing stages write it ahead of the rows that they pass on, and later stages
/// ask by time, so that results do not depend on how far ahead the rows have been read.
/// </summary>
internal sealed class Resolution(double configured)
{
    // More changes than a frame's worth of rows can hold, unless the channel is broken.
    private const int MaxChanges = 64;

    private readonly List<(double Since, double Step)> _changes = [(double.NegativeInfinity, configured)];

    /// <summary>One count, as configured.</summary>
    public double Configured => configured;

    public void Set(double since, double step)
    {
        if (_changes.Count == MaxChanges)
        {
            _changes.RemoveAt(1);
        }

        _changes.Add((since, step));
    }

    /// <summary>The coarsest between two times.</summary>
    public double During(double from, double until)
    {
        var coarsest = 0.0;
        foreach (var (since, step) in _changes)
        {
            if (since <= from)
            {
                coarsest = step;
            }
            else if (since <= until)
            {
                coarsest = Math.Max(coarsest, step);
            }
        }

        return coarsest;
    }
}
