using Cardan.Core.Comparison;
using Cardan.Rig.Service.Influx;
using static Cardan.Rig.Service.Tests.Influx.FeedBench;

namespace Cardan.Rig.Service.Tests.Influx;

public sealed class RealServerTests : IDisposable
{
    // 2026-03-01 10:00:00 UTC
    private const long StartNs = 1_772_359_200_000_000_000;

    private readonly FeedBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void OlderRunsArriveWithTheirValuesAndTimesInADatabaseMadeForThem()
    {
        const string Database = "lab \"7\" & co";
        using var server = new InfluxServer();
        var run = _bench.Record(Results(3, 6000, new BenchEvent(0.5, "note", "hello")));
        _bench.Record(Results(4, 10), start: Start.AddHours(1));

        _bench.StartFeed(new() { Url = server.Url + "/", Database = Database });

        var status = _bench.WaitUntilDelivered();
        Assert.Equal((6018, 0, null), (status.Delivered, status.Refused, status.Error));
        Assert.Equal(6010, server.Count("cardan_sample", "epsilon_theory", Database));
        var sample = server.Query($"SELECT * FROM cardan_sample WHERE time = {StartNs + 5_000_000}", Database).Single();
        Assert.Equal(("bench", run), (sample["rig"].GetString(), sample["run"].GetString()));
        Assert.Equal(
            (0.005, 4.25, 11.25),
            (sample["time_s"].GetDouble(), sample["omega_out"].GetDouble(), sample["torque_nm"].GetDouble()));
        Assert.DoesNotContain("sensor_torque_nm", sample.Keys);
        var turn = server.Query($"SELECT * FROM cardan_revolution WHERE run = '{run}'", Database)[2];
        string[] fields =
            ["number", "speed_rpm", "order2_rad", "order2_theory_rad", "equivalent_angle_deg", "epsilon_peak", "epsilon_peak_theory"];
        Assert.Equal([3, 600, 0.017, 0.018, 14.9, 250, 260], fields.Select(field => turn[field].GetDouble()));
        Assert.Equal(StartNs + 200_000_000, turn["time"].GetInt64());
    }

    [Fact]
    public void SendingARunAgainStoresNothingTwiceAndEventsAtOneInstantStayApart()
    {
        using var server = new InfluxServer();
        var run = _bench.Record(Results(5, 50, new(1, "alarm", "a"), new(1, "alarm", "b"), new(1, "alarm", "b")));
        var (path, unacknowledged) = (_bench.Store.PathOf(run), File.ReadAllBytes(_bench.Store.PathOf(run)));
        _bench.StartFeed(new() { Url = server.Url });
        _bench.WaitUntilDelivered();
        _bench.StopFeed();
        File.WriteAllBytes(path, unacknowledged);

        _bench.StartFeed(new() { Url = server.Url });

        Assert.Equal(58, _bench.WaitUntilDelivered().Delivered);
        Assert.Equal((5, 50), (server.Count("cardan_revolution", "speed_rpm"), server.Count("cardan_sample", "omega_in")));
        Assert.Equal(["a", "b", "b"], server.Query("SELECT text FROM cardan_event").Select(row => row["text"].GetString()).Order());
        _bench.StartFeed(new() { Url = server.Url });
        Assert.Equal(0, _bench.WaitUntilDelivered().Delivered);
    }

    [Fact]
    public void AnOutageShowsAndDelaysPointsAndLosesNone()
    {
        using var server = new InfluxServer();
        _bench.StartFeed(new() { Url = server.Url });
        _bench.WaitUntilDelivered();
        server.Kill();

        _bench.Feed.Wake(_bench.Record(Results(7, 100)));

        Assert.NotEqual(0, _bench.Feed.Status.Pending);
        var status = _bench.WaitForError();
        Assert.Equal((107, 0), (status.Pending, status.Refused));
        Assert.Contains($"{server.Url} cannot be reached", status.Error, StringComparison.Ordinal);
        server.Start();
        Assert.Null(_bench.WaitUntilDelivered().Error);
        Assert.Equal(7, server.Count("cardan_revolution", "speed_rpm"));
    }

    [Fact]
    public void AWrongPasswordHoldsThePointsUntilTheRightOneIsGivenInTheUrl()
    {
        using var server = new InfluxServer("auth-enabled = true");
        server.CreateAdmin("lab", "pä:ss@1");
        _bench.Record(Results(3, 0));

        _bench.StartFeed(new() { Url = server.Url, User = "lab", Password = "wrong-secret" });
        Assert.Contains("Influx:Password", _bench.WaitForError().Error, StringComparison.Ordinal);
        _bench.StartFeed(new() { Url = server.Url.Replace("//", "//lab:p%C3%A4%3Ass%401@", StringComparison.Ordinal) });

        Assert.Equal(server.Url, _bench.WaitUntilDelivered().Url);
        Assert.Equal(3, server.Count("cardan_revolution", "speed_rpm"));
        Assert.DoesNotContain(_bench.Logged, line => line.Contains("wrong-secret", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("/grafana", 1, null, "Influx:Url")]
    [InlineData("", 3, null, "Influx:Version")]
    [InlineData("", 1, "absent", "Influx:RetentionPolicy")]
    public void AWrongSettingIsNamedAndCostsNoPoint(string path, int version, string? policy, string key)
    {
        using var server = new InfluxServer();
        _bench.Record(Results(3, 10));

        _bench.StartFeed(new() { Url = server.Url + path, Version = version, RetentionPolicy = policy });

        var status = _bench.WaitForError();
        Assert.Contains(key, status.Error, StringComparison.Ordinal);
        Assert.Equal((13, 0, 0), (status.Pending, status.Delivered, status.Refused));
    }

    [Fact]
    public void ABatchOverTheSizeLimitIsSplitAndOnlyALineOverItIsRefused()
    {
        using var server = new InfluxServer("max-body-size = 3000");
        _bench.Record(Results(10, 300, new(0, "note", new Random(1).GetHexString(30_000)), new(1, "note", "short")));

        _bench.StartFeed(new() { Url = server.Url });

        Assert.Equal(1, _bench.WaitUntilDelivered().Refused);
        Assert.Equal(
            (1, 10, 300),
            (server.Count("cardan_event", "text"), server.Count("cardan_revolution", "number"), server.Count("cardan_sample", "omega_in")));
    }

    [Fact]
    public void PointsOfAConflictingTypeAreReportedAndTheOthersStored()
    {
        using var server = new InfluxServer();
        server.Query("CREATE DATABASE cardan");
        server.Write($"cardan_revolution,rig=other speed_rpm=\"fast\" {StartNs}");
        _bench.Record(Results(20, 100));

        _bench.StartFeed(new() { Url = server.Url });

        var status = _bench.WaitUntilDelivered();
        Assert.Equal((100, 20), (status.Delivered, status.Refused));
        Assert.Contains("field type conflict", status.LastRefusal, StringComparison.Ordinal);
        Assert.Contains(_bench.Logged, line => line.Contains("20 points", StringComparison.Ordinal));
        Assert.Equal(100, server.Count("cardan_sample", "omega_in"));
    }

    [Fact]
    public void ARunOlderThanTheRetentionDoesNotBlockANewerOne()
    {
        using var server = new InfluxServer();
        server.Query("CREATE DATABASE cardan WITH DURATION 1d");
        _bench.Record(Results(5, 100), start: DateTimeOffset.Now.AddDays(-30));
        _bench.Record(Results(6, 0), start: DateTimeOffset.Now.AddMinutes(-1));

        _bench.StartFeed(new() { Url = server.Url });

        Assert.Equal(105, _bench.WaitUntilDelivered().Refused);
        Assert.Equal(6, server.Count("cardan_revolution", "speed_rpm"));
    }

    [Fact]
    public void AFileThatIsNoRunIsNamedAndBlocksNothing()
    {
        using var server = new InfluxServer();
        _bench.Record(Results(2, 0));
        File.WriteAllText(Path.Combine(_bench.Store.Directory, "19990101-000000.cardan"), "not a run");

        _bench.StartFeed(new() { Url = server.Url });

        Assert.Equal(2, _bench.WaitUntilDelivered().Delivered);
        Assert.Contains(_bench.Logged, line => line.Contains("19990101-000000", StringComparison.Ordinal));
    }

    [Fact]
    public void WhatWaitsAtShutdownIsFlushed()
    {
        using var server = new InfluxServer();
        _bench.Record(Results(1, 0));
        _bench.StartFeed(new() { Url = server.Url });
        _bench.WaitUntilDelivered();

        _bench.Feed.Wake(_bench.Record(Results(0, 0, new BenchEvent(9, "run-stop", "Ended."))));
        _bench.StopFeed();

        Assert.Equal(1, server.Count("cardan_event", "kind"));
    }

    [Theory]
    [InlineData("Стенд 1,run=x \"a\"", "Стенд 1,run=x \"a\"")]
    [InlineData("a\\b\\", "a\\b＼")]
    public void ARigNameStaysOneTag(string rig, string stored)
    {
        using var server = new InfluxServer();
        _bench.Record(Results(1, 0), rig);

        _bench.StartFeed(new() { Url = server.Url });

        _bench.WaitUntilDelivered();
        Assert.Equal(stored, server.Query("SELECT speed_rpm, rig FROM cardan_revolution").Single()["rig"].GetString());
    }

    [Fact]
    public void AnyMixOfTheProtocolsOwnCharactersStaysText()
    {
        using var server = new InfluxServer();
        var random = new Random(7);
        var texts = Enumerable.Range(0, 2000).Select(_ => random.GetString("\\\\\",= \n\r\t#'aя", random.Next(1, 9))).ToArray();
        server.Query("CREATE DATABASE cardan");

        server.Write(string.Join('\n', texts.Select((text, n) => new LineProtocol(text, "run", Start).Event(0, new(n, "note", text)))));

        var rows = server.Query("SELECT * FROM cardan_event");
        var expected = texts.Select(text => text.Replace('\n', ' ').Replace('\r', ' ').Replace('\t', ' ')).ToArray();
        Assert.Equal(expected, rows.Select(row => row["text"].GetString()));
        Assert.Equal(expected, rows.Select(row => row["rig"].GetString()!.Replace('＼', '\\')));
        Assert.Single(server.Query("SHOW MEASUREMENTS"));
    }
}
