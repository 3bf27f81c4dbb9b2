using System.Globalization;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;
using static Cardan.Rig.Service.Tests.Influx.FeedBench;

namespace Cardan.Rig.Service.Tests.Influx;

public sealed class OtherServerTests : IDisposable
{
    private const string Token = "s3cret-token==";

    private readonly FeedBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(2, "/influx/api/v2/write?org=lab&bucket=b&precision=ns")]
    [InlineData(3, "/influx/api/v2/write?org=-&bucket=d&precision=ns")]
    public void Versions2And3GetTheirRouteAndToken(int version, string target)
    {
        using var server = new StandInServer(_ => new(204));
        _bench.Record(Results(0, 0, new BenchEvent(1.5, "note", "a \"b\"")), "my rig");

        _bench.StartFeed(
            new() { Url = server.Url + "/influx", Version = version, Org = "lab", Bucket = "b", Database = "d", Token = Token });

        _bench.WaitUntilDelivered();
        var request = Assert.Single(server.Requests);
        Assert.Equal((target, $"Token {Token}"), (request.Target, request.Authorization));
        Assert.StartsWith(
            """cardan_event,rig=my\ rig,run=20260301-120000 time_s=1.5,kind="note",text="a \"b\"" 1772359201500000""",
            Assert.Single(request.Lines),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(401, $$"""{"code":"unauthorized","message":"unknown token {{Token}}"}""", "Influx:Token")]
    [InlineData(404, """{"code":"not found","message":"bucket \"cardan\" not found"}""", "Influx:Bucket")]
    [InlineData(400, "Client sent an HTTP request to an HTTPS server.", "HTTPS")]
    [InlineData(400, """{"error":"invalid character in database name"}""", "database name")]
    [InlineData(413, "<html>Too large</html>", "413")]
    [InlineData(200, "<html>Sign in</html>", "Influx:Url")]
    [InlineData(429, """{"code":"too many requests","message":"org exceeded limited_write plan limit"}""", "quota")]
    [InlineData(302, "", "Influx:Url")]
    public void AFaultThatIsNotThePointsHoldsThemAndIsLoggedOnce(int code, string body, string words)
    {
        using var server = new StandInServer(_ => new(code, body));
        _bench.Record(Results(3, 10));

        StartFeed(server);

        Wait.Until("three attempts", () => server.Requests.Count(request => request.Lines.Length == 13) >= 3);
        var status = _bench.WaitForError();
        Assert.Equal((13, 0, 0), (status.Pending, status.Delivered, status.Refused));
        Assert.Contains(words, status.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Token, Assert.Single(_bench.Logged), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(429, false)]
    [InlineData(503, true)]
    public void ABusyServerIsLeftAloneForAsLongAsItAsks(int code, bool asDate)
    {
        DateTimeOffset? free = null;
        using var server = new StandInServer(request =>
        {
            var first = free is null;
            free ??= asDate ? DateTimeOffset.FromUnixTimeSeconds(request.Time.ToUnixTimeSeconds() + 2) : request.Time.AddSeconds(1);
            return first ? new(code, RetryAfter: asDate ? free.Value.ToString("R", CultureInfo.InvariantCulture) : "1") : new(204);
        });
        _bench.Record(Results(3, 0));

        StartFeed(server);

        Assert.Equal(3, _bench.WaitUntilDelivered().Delivered);
        Assert.Equal(2, server.Requests.Count);
        Assert.True(server.Requests.Last().Time >= free!.Value.AddMilliseconds(-50), "It came back too early.");
    }

    [Theory]
    [InlineData("""{"code":"invalid","message":"unable to parse 'bad': invalid field"}""")]
    [InlineData("""{"error":"words that no version has used"}""")]
    public void TheGoodLinesOfABatchRefusedAsAWholeAreStored(string body)
    {
        using var server = new StandInServer(request =>
            request.Lines.Any(line => line.Contains("\"bad\"", StringComparison.Ordinal)) ? new(400, body) : new(204));
        _bench.Record(Results(10, 500, new(0, "note", "bad"), new(1, "note", "good"), new(2, "note", "bad")));

        StartFeed(server);

        var status = _bench.WaitUntilDelivered();
        Assert.Equal((511, 2, 511), (status.Delivered, status.Refused, server.Stored.Count));
    }

    [Theory]
    [InlineData("write buffer error: parsing for line protocol failed", 40)]
    [InlineData("write buffer error: line protocol parse failed: invalid column type", 0)]
    [InlineData("words that no version has used", 0)]
    public void ARefusedFieldCostsItsOwnPointsInFewRequestsWhateverTheWords(string words, int revolutions)
    {
        using var server = new StandInServer(request => request.Lines.Any(line => line.Contains("omega_in=", StringComparison.Ordinal))
            ? new(400, $$"""{"code":"invalid","message":"{{words}}"}""")
            : new(204));
        _bench.Record(Results(revolutions, 4000));
        _bench.Record(Results(revolutions, 4000), start: Start.AddHours(1));

        StartFeed(server);

        Assert.Equal((8000, 2 * revolutions), (_bench.WaitUntilDelivered().Refused, server.Stored.Count));
        Assert.InRange(server.Requests.Count, 1, 14);
    }

    [Fact]
    public void ARefusedFieldThatSomeRevolutionsLackCostsOnlyThoseThatHaveIt()
    {
        using var server = new StandInServer(request =>
            request.Lines.Any(line => line.Contains("epsilon_peak=", StringComparison.Ordinal)) ? new(400, "no") : new(204));
        var results = Results(30, 100);
        var revolutions = results.Revolutions.Skip(1).Select(turn => turn.Number == 9 ? turn with { Peaks = null } : turn);
        _bench.Record(results with { Revolutions = [.. revolutions] });

        StartFeed(server);

        Assert.Equal((28, 101), (_bench.WaitUntilDelivered().Refused, server.Stored.Count));
    }

    [Fact]
    public void OneRequestASecondKeepsUpWith20000PointsAndFitsVersion3sLimit()
    {
        const int Commits = 20;
        using var server = new StandInServer(request => new(request.Lines.Sum(line => line.Length + 1) > 10 << 20 ? 413 : 204));
        var random = new Random(1);
        RunResults Commit(int n) => new([], [], new(
            [.. Enumerable.Range(0, 5000 * MotionRows.Columns)
                .Select(i => i < 5000 ? 86_400.123456789 + (5000 * n + i) * 5e-5 : -100 * random.NextDouble())],
            new bool[5000]));
        _bench.Record([.. Enumerable.Range(0, Commits).Select(Commit)]);

        StartFeed(server);

        Assert.Equal(Commits * 5000, _bench.WaitUntilDelivered().Delivered);
        Assert.InRange(server.Requests.Count, 1, Commits * 5000 / 20_000);
    }

    [Fact]
    public void AServerThatIsSlowButAnswersShowsAsBehindWithWhatWaits()
    {
        var released = new TaskCompletionSource();
        using var server = new StandInServer(_ => released.Task.Wait(TimeSpan.FromMinutes(2)) ? new(204) : null);
        var run = _bench.Record(Results(3, 0));
        _bench.StartFeed(new() { Url = server.Url, Version = 3 }, behindAfterMs: 100);
        Wait.Until("a request", () => !server.Requests.IsEmpty);

        _bench.Feed.Wake(run, 1000);

        Wait.Until("the status", () => _bench.Feed.Status.Error is not null);
        Assert.Contains("behind", _bench.Feed.Status.Error, StringComparison.Ordinal);
        Assert.Equal(1003, _bench.Feed.Status.Pending);
        released.SetResult();
        Wait.Until("it to catch up", () => _bench.Feed.Status is { Pending: 0, Error: null });
    }

    [Fact]
    public void ShutdownDoesNotWaitForASilentServerAndKeepsThePoints()
    {
        using var server = new StandInServer(_ => null);
        var run = _bench.Record(Results(3, 0));
        StartFeed(server);
        Wait.Until("a request", () => !server.Requests.IsEmpty);

        _bench.StopFeed();

        // Had it waited, the request's own time-out would have been logged first.
        Assert.StartsWith("3 points have not reached", Assert.Single(_bench.Logged), StringComparison.Ordinal);
        using var outbox = _bench.Store.OpenOutbox(run);
        Assert.Equal(3, outbox.Pending);
    }

    [Fact]
    public void PointsThatAreExpectedCountAsPending()
    {
        using var server = new StandInServer(_ => new(204));
        StartFeed(server);
        _bench.WaitUntilDelivered();

        using (_bench.Feed.Expect())
        {
            Assert.Equal(1, _bench.Feed.Status.Pending);
        }

        Assert.Equal(0, _bench.Feed.Status.Pending);
    }

    private void StartFeed(StandInServer server) => _bench.StartFeed(new() { Url = server.Url, Version = 2, Org = "lab", Token = Token });
}
