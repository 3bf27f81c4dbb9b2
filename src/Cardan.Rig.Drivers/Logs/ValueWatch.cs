using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tables;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Notices counts that are something else, as fractions or a logic analyser's levels are, and times cut to seconds.</summary>
internal sealed class ValueWatch(Source source, List<string> warnings)
{
    /// <summary>A shaft at rest may flicker between the counts 0 and 1 too, but then there is nothing to analyse either.</summary>
    private const int LevelChanges = 20;

    /// <summary>How many of the first rows are searched for a fraction.</summary>
    private const int FractionRows = 100_000;

    private readonly bool[] _hasFractions = new bool[source.Channels.Count];
    private bool _onlyLevels = true;
    private long _changes;
    private long _rows;

    public void Add(SampleBlock block)
    {
        if (_rows == 0 && AreSharedSeconds(block.Ticks))
        {
            warnings.Add($"The times of {source.Name} are whole seconds, as a spreadsheet may have cut them, so every speed is rough. "
                + "If the rows are evenly spaced, give their rate with --rate.");
        }

        for (var channel = 0; channel < source.Channels.Count && (_onlyLevels || _rows < FractionRows); channel++)
        {
            if (source.Channels[channel] is { Unit: ChannelUnit.Counts, Name: var name })
            {
                Add(channel, name, block.Values(channel));
            }
        }

        _rows += block.Count;
    }

    /// <exception cref="BadInputException">The counts were levels from start to end.</exception>
    public void End()
    {
        if (_onlyLevels && _changes >= LevelChanges)
        {
            throw new BadInputException(
                $"The counts of {source.Name} are never other than 0 and 1, like a logic analyser's levels. {FileKinds.LogicLevels}.");
        }
    }

    private static bool AreSharedSeconds(ReadOnlySpan<long> ticks)
    {
        const long SecondNs = 1_000_000_000;
        var shared = 0;
        for (var row = 0; row < ticks.Length; row++)
        {
            if (ticks[row] % SecondNs != 0)
            {
                return false;
            }

            shared += row > 0 && ticks[row] == ticks[row - 1] ? 1 : 0;
        }

        return 2 * shared > ticks.Length;
    }

    private void Add(int channel, string name, ReadOnlySpan<double> values)
    {
        var hasFraction = false;
        for (var row = 0; row < values.Length; row++)
        {
            hasFraction |= !double.IsInteger(values[row]);
            _onlyLevels &= values[row] is 0 or 1;
            _changes += row > 0 && values[row] != values[row - 1] ? 1 : 0;
        }

        if (hasFraction && !_hasFractions[channel])
        {
            _hasFractions[channel] = true;
            warnings.Add($"The {name} of {source.Name} is read as counts, but has fractions. "
                + $"If it is an angle, name it {name}_deg, _rad or _rev with --columns. A speed cannot be analysed.");
        }
    }
}
