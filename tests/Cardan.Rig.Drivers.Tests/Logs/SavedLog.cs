using System.Text;
using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Drivers.Tests.Text;

namespace Cardan.Rig.Drivers.Tests.Logs;

/// <summary>All that a reader gave for one file. Each row is <c>tick value value</c>.</summary>
internal sealed record SavedLog(Source Source, List<string> Rows, long Rejected, string Warnings)
{
    public static SavedLog Read(string text, string? columns = null) => Read(Encoding.UTF8.GetBytes(text), columns);

    public static SavedLog Read(byte[] bytes, string? columns = null, int blockRows = 1000)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch.PathOf("log.csv"), bytes);
        using var log = LogReader.Open(scratch.PathOf("log.csv"), columns?.Split(','));
        var (block, rows) = (new SampleBlock(log.Source.Channels.Count, blockRows), new List<string>());
        while (log.Read(block))
        {
            rows.AddRange(Enumerable.Range(0, block.Count)
                .Select(row =>
                    RowList.Text(block.Ticks[row], Enumerable.Range(0, block.Channels).Select(channel => block.Values(channel)[row]))));
        }

        Assert.Equal((rows.Count, bytes.Length, bytes.Length), (log.Rows, log.Position, log.Length));
        return new(log.Source, rows, log.Rejected, string.Join('\n', log.Warnings));
    }

    public static string Refusal(string text, string? columns = null) =>
        Assert.Throws<BadInputException>(() => Read(text, columns)).Message;

    /// <summary>Lines in a style whose {0}, {1} and {2} are the time in µs, the input and the output.</summary>
    public static string Lines(string style, int count) => string.Concat(Enumerable.Range(0, count)
        .Select(n => string.Format(System.Globalization.CultureInfo.InvariantCulture, style, Time(n), Input(n), Output(n))));

    /// <summary>What <see cref="Lines"/> stand for.</summary>
    public static List<string> Expected(int count) =>
        [.. Enumerable.Range(0, count).Select(n => RowList.Text(Time(n) * 1000, Input(n), Output(n)))];

    private static long Time(int n) => 5000 + 200L * n;

    private static int Input(int n) => 49 * n - 700;

    private static int Output(int n) => 12_345 + 49 * n + n % 3;
}
