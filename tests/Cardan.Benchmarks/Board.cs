using System.Buffers.Text;

namespace Cardan.Benchmarks;

/// <summary>Prints an encoder board's lines, for one ideal joint of 15°, fast enough not to be the bottleneck.</summary>
/// <param name="shafts">One or both of input and output.</param>
/// <param name="counterBits">Counters of 32 bits are printed signed.</param>
internal sealed class Board(double rpm, double rateHz, double fastPpm, int counterBits, params string[] shafts)
{
    public const double AngleDeg = 15;
    public const int Counts = 16384;

    private const int LongestLine = 40;

    // The clock wraps after four seconds, and then every 71.6 minutes.
    private const long FirstMicros = (1L << 32) - 4_000_000;

    private static readonly double Second = Math.Pow(Math.Tan(AngleDeg * Math.PI / 360), 2);

    public string[] Columns { get; } = ["time_us", .. shafts];

    /// <summary>Each sample is taken up to this many µs late, and stamped so.</summary>
    public int JitterUs { get; init; }

    public long Lines { get; private set; }

    /// <summary>As many of the lines that are due by a true time as fit.</summary>
    public int Print(Span<byte> text, double until)
    {
        var length = 0;
        for (; length + LongestLine <= text.Length; Lines++)
        {
            var micros = (long)(Lines * 1e6 / rateHz) + (JitterUs > 0 ? (uint)HashCode.Combine(Lines) % JitterUs : 0);
            var time = micros * 1e-6 / (1 + fastPpm * 1e-6);
            if (time >= until)
            {
                break;
            }

            var input = rpm * Math.PI / 30 * (time + 0.001 * Math.Sin(2.1 * time));
            length += Print(text[length..], (uint)(FirstMicros + micros));
            foreach (var shaft in shafts)
            {
                var count = (long)Math.Floor((shaft == "input" ? input + 0.7 : Output(input) + 4.1) * Counts / Math.Tau);
                length += Print(text[length..], counterBits == 32 ? (int)count : count & ((1L << counterBits) - 1));
            }

            text[length - 1] = (byte)'\n';
        }

        return length;
    }

    // The series of tan θ = tan φ / cos γ. Its next term is 2·10⁻⁸ rad.
    private static double Output(double input)
    {
        var (sin, cos) = Math.SinCos(2 * input);
        return input + Second * sin * (1 + Second * (cos + Second * (4 * cos * cos - 1) / 3));
    }

    private static int Print(Span<byte> text, long number)
    {
        Utf8Formatter.TryFormat(number, text, out var length);
        text[length] = (byte)',';
        return length + 1;
    }
}
