using System.Text;
using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Drivers.Tests.Text;

namespace Cardan.Rig.Drivers.Tests.Logs;

/// <summary>All that a reader gave for one log. Each row is <c>tick value value</c>; a gap is a row of its own.</summary>
internal sealed record TestLog(IReadOnlyList<Source> Sources, List<string>[] RowsOfSources, long Rejected, string Warnings)
{
    public const string Gap = "gap";

    public Source Source => Assert.Single(Sources);

    public List<string> Rows => Assert.Single(RowsOfSources);

    public static TestLog Read(string text, string? columns = null, double? rateHz = null) =>
        Read([Encoding.UTF8.GetBytes(text)], new([]) { Columns = columns, RateHz = rateHz });

    public static TestLog Read(byte[] bytes, string? columns = null, int blockRows = 1000) =>
        Read([bytes], new([]) { Columns = columns }, blockRows);

    /// <param name="files">They are called log.csv, log2.csv and so on.</param>
    public static TestLog Read(byte[][] files, LogRequest request, int blockRows = 1000)
    {
        using var scratch = new Scratch();
        string[] paths = [.. files.Select((_, n) => scratch.PathOf(n == 0 ? "log.csv" : $"log{n + 1}.csv"))];
        Array.ForEach([.. paths.Zip(files)], file => File.WriteAllBytes(file.First, file.Second));
        using var log = SavedLog.Open(request with { Paths = paths });
        var block = log.NewBlock(blockRows);
        List<string>[] rows = [.. log.Sources.Select(_ => new List<string>())];
        while (log.Read(block, out var source))
        {
            var channels = Enumerable.Range(0, log.Sources[source].Channels.Count);
            rows[source].AddRange(block.FollowsGap ? [Gap] : []);
            rows[source].AddRange(Enumerable.Range(0, block.Count)
                .Select(row => RowList.Text(block.Ticks[row], channels.Select(channel => block.Values(channel)[row]))));
        }

        Assert.Equal(1, log.Progress);
        return new(log.Sources, rows, log.Rejected, string.Join('\n', log.Warnings));
    }

    public static string Refusal(string text, string? columns = null, double? rateHz = null) =>
        Assert.Throws<BadInputException>(() => Read(text, columns, rateHz)).Message;

    public static string Refusal(byte[] bytes) => Assert.Throws<BadInputException>(() => Read(bytes)).Message;

    /// <summary>Lines in a style whose {0}, {1} and {2} are the time in µs, the input and the output.</summary>
    public static string Lines(string style, int count) => string.Concat(Enumerable.Range(0, count)
        .Select(n => string.Format(System.Globalization.CultureInfo.InvariantCulture, style, Time(n), Input(n), Output(n))));

    /// <summary>What <see cref="Lines"/> stand for.</summary>
    public static List<string> Expected(int count) =>
        [.. Enumerable.Range(0, count).Select(n => RowList.Text(Time(n) * 1000, Input(n), Output(n)))];

    /// <summary>The same, for one shaft.</summary>
    public static List<string> Expected(int count, int shaft) =>
        [.. Enumerable.Range(0, count).Select(n => RowList.Text(Time(n) * 1000, shaft == 0 ? Input(n) : Output(n)))];

    private static long Time(int n) => 5000 + 200L * n;

    private static int Input(int n) => 49 * n - 700;

    private static int Output(int n) => 12_345 + 49 * n + n % 3;
}
