using System.IO.Compression;
using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Tables;

namespace Cardan.Rig.Drivers.Tests.Logs;

/// <summary>Logs in gzip files and in workbooks.</summary>
public sealed class PackedLogTests
{
    private const int Count = 30_000;

    private static readonly string Text = "time_us,input,output\n" + TestLog.Lines("{0},{1},{2}\n", Count);
    private static readonly object?[] Header = ["time_s", "input_deg", "output_deg"];

    [Fact]
    public void AGzipFileReadsLikeItsTextAlsoInUtf16AndInSeveralMembers()
    {
        byte[][] files =
        [
            Gzip(Encoding.UTF8.GetBytes(Text)),
            Gzip(Encoding.Unicode.GetBytes(Text)),
            [.. Gzip(Encoding.UTF8.GetBytes(Text[..1001])), .. Gzip(Encoding.UTF8.GetBytes(Text[1001..]))],
        ];

        Assert.All(files, file => Assert.Equal(TestLog.Expected(Count), TestLog.Read(file).Rows));
    }

    [Fact]
    public void AGzipFileThatIsCutOrDamagedIsRefused()
    {
        var whole = Gzip(Encoding.UTF8.GetBytes(Text));
        byte[] wrongSum = [.. whole[..^8], (byte)~whole[^8], .. whole[^7..]];

        Assert.All(
            [whole[..20], whole[..^5000], whole[..^3], wrongSum],
            file => Assert.Contains("damaged or cut short", TestLog.Refusal(file), StringComparison.Ordinal));
    }

    [Fact]
    public void WhatUnpacksPastTheLimitIsRefused()
    {
        var filler = string.Concat(Enumerable.Repeat($"1,2,3{new string(' ', 9994)}\n", (int)(SavedFile.UnpackingLimit(0) / 10_000) + 1));

        Assert.All(
            [Gzip(Encoding.ASCII.GetBytes("time_us,input,output\n" + filler)), Xlsx.Zip(("xl/workbook.xml", filler))],
            file => Assert.Contains("unpacks past the limit", TestLog.Refusal(file), StringComparison.Ordinal));
    }

    [Fact]
    public void AWorkbooksNumbersAreNeverAmbiguousAndItsRowsAreTheLines()
    {
        object?[][] rows = [["Trial \"7\",\tcold\nstart"], [], Header, [1.001, 1.234, "5"], [1.002, "n/a", 6], [1.003, 2.345, 1e-7]];

        var log = TestLog.Read(Xlsx.Of(("Data", rows)));

        Assert.Equal(["1001000000 1.234 5", "1003000000 2.345 1E-07"], log.Rows);
        Assert.Equal("Left out 1 line of log.csv: line 5 (input_deg is 'n/a').", log.Warnings);
    }

    [Fact]
    public void AWorkbooksDatesAndTimesAreReadThroughMidnight()
    {
        DateTime[] moments = [.. Enumerable.Range(-2, 4).Select(n => new DateTime(2026, 2, 1).AddMilliseconds(n))];
        TestLog Read(string[] names, Func<DateTime, object[]> time) => TestLog.Read(
            Xlsx.Of(("Data", moments.Select((moment, n) => (object?[])[.. time(moment), n, 5]).Prepend([.. names, "input", "output"]))));

        string[] expected = [.. moments.Select((moment, n) => $"{(moment - DateTime.UnixEpoch).Ticks * 100} {n} 5")];
        Assert.Equal(expected, Read(["Time"], moment => [moment]).Rows);
        Assert.Equal(expected, Read(["Date", "Time"], moment => [DateOnly.FromDateTime(moment), TimeOnly.FromDateTime(moment)]).Rows);
    }

    [Fact]
    public void TheLongestSheetIsReadUnlessAnotherIsNamed()
    {
        var book = Xlsx.Of(
            ("Notes", [["Cold start"], ["oiled"], ["by hand"], ["twice"], ["dry"]]),
            ("Short", [Header, [1, 2, 3], [2, 3, 4]]),
            ("Long", [Header, [5, 6, 7], [6, 7, 8], [7, 8, 9]]));
        TestLog Read(string? sheet) => TestLog.Read([book], new([]) { Sheet = sheet });

        Assert.Equal(("5000000000 6 7", "1000000000 2 3"), (Read(null).Rows[0], Read("short").Rows[0]));
        Assert.Contains("'Short', 'Long'. The longest is read, 'Long'", Read(null).Warnings, StringComparison.Ordinal);
        var refusal = Assert.Throws<BadInputException>(() => Read("x"));
        Assert.Contains("are 'Notes', 'Short', 'Long'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void OtherArchivesAreCalledWhatTheyAre()
    {
        var book = Xlsx.Of(("Data", [Header, [1, 2, 3]]));
        (byte[] File, string Words)[] cases =
        [
            (Xlsx.Zip(("log.csv", Text)), "a zip archive. Unpack it"),
            (Xlsx.Zip(("version", "2"), ("logic-1-1", "")), "logic analyser"),
            (Xlsx.Zip(("xl/workbook.xml", "<broken")), "damaged"),
            (book[..^40], "damaged"),
            (Gzip(book), "an archive within an archive"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Words, TestLog.Refusal(each.File), StringComparison.Ordinal));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
