using System.Buffers.Text;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>A microcontroller that reads two encoders on simulated shafts and prints lines. It knows nothing of real time.</summary>
internal sealed class SimulatedBoard(SimulatorSettings settings, BenchSetup setup, SimulatedShafts shafts)
{
    private const int LongestLine = 64;

    /// <summary>The clock wraps in the first minute, so that this path is not first taken after 71 of them.</summary>
    private const long FirstMicros = (1L << 32) - 30_000_000;

    /// <summary>Where the encoders happen to be mounted, in rad.</summary>
    private const double UnknownInputZero = 0.83;
    private const double OutputZero = 2.41;

    private readonly double _inputZero = setup.InputZero ?? UnknownInputZero;
    private readonly double _runOut = Units.Radians(settings.RunOutDeg);
    private long _lines;
    private long _lastMicros;

    public static ColumnLayout Layout { get; } = ColumnLayout.Parse(["time_us", "input", "output"]);

    /// <summary>Prints the lines that are due by a true time, as many as fit.</summary>
    /// <returns>The number of bytes; 0 when none are due.</returns>
    public int Print(Span<byte> text, double untilSeconds)
    {
        var (length, secondsPerMicro) = (0, 1e-6 / (1 + settings.ClockDriftPpm * 1e-6));
        for (; length + LongestLine <= text.Length; _lines++)
        {
            var micros = (long)Math.Round(_lines * 1e6 / settings.RateHz);
            if (micros * secondsPerMicro >= untilSeconds)
            {
                break;
            }

            shafts.Step((micros - _lastMicros) * secondsPerMicro, micros * secondsPerMicro);
            _lastMicros = micros;
            length += Print(text[length..], (uint)(FirstMicros + micros), ',');
            length += Print(text[length..], Count(setup.Input, shafts.Input, _inputZero), ',');
            length += Print(text[length..], Count(setup.Output, shafts.Output + _runOut * Math.Sin(shafts.Output), OutputZero), '\n');
        }

        return length;
    }

    private static int Print(Span<byte> text, long number, char end)
    {
        Utf8Formatter.TryFormat(number, text, out var length);
        text[length] = (byte)end;
        return length + 1;
    }

    /// <summary>
    /// The first count lies within the first turn, so it shows the zero even where the modulus is no whole number of turns.
    /// </summary>
    private long Count(ShaftEncoder encoder, double angle, double zero)
    {
        var sign = encoder.Reverse ? -1 : 1;
        var start = sign * zero / Math.Tau;
        var turn = sign * angle / Math.Tau + start - Math.Floor(start);
        var perTurn = encoder.CountsPerRev * encoder.GearRatio;
        var whole = sign * shafts.Turns * perTurn;
        var count = (long)whole + (long)Math.Round(whole % 1 + turn * perTurn);
        return encoder.Wrap is { } wrap ? (count % wrap + wrap) % wrap : (int)count;
    }
}
