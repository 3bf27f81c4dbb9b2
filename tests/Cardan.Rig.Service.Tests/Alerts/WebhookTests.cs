using System.Net;
using System.Text;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Runs;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Cardan.Rig.Service.Tests.Alerts;

public sealed class WebhookTests
{
    private readonly FakeTimeProvider _time = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task AMessageIsTriedAgainUntilItArrivesAndKeepsItsPlace()
    {
        using var receiver = new Receiver(number => number <= 3 ? 503 : 204);
        using var webhook = await StartAsync(receiver);

        webhook.Announce(Notice(EventKind.RunStart, "routine"));
        webhook.Announce(Notice(EventKind.Alarm, "first"));
        webhook.Announce(Notice(EventKind.AlarmCleared, "second"));

        Wait.Until("the error", () => webhook.Status.Error?.Contains("503", StringComparison.Ordinal) == true);
        AdvanceUntil("both messages", () => webhook.Status.Sent == 2);
        Assert.Equal(["first", "first", "first", "first", "second"], receiver.Each("text"));
        Assert.Null(webhook.Status.Error);
    }

    [Theory]
    [InlineData(404)]
    [InlineData(302)]
    public async Task AMessageThatIsRefusedIsGivenUpAndTheNextOneSent(int status)
    {
        using var receiver = new Receiver(number => number == 1 ? status : 200);
        using var webhook = await StartAsync(receiver);

        webhook.Announce(Notice(EventKind.Alarm, "first"));
        webhook.Announce(Notice(EventKind.Disk, "second"));

        Wait.Until("both messages", () => webhook.Status is { Sent: 1, GivenUp: 1 });
        Assert.Equal(["first", "second"], receiver.Each("text"));
    }

    [Fact]
    public void AFloodOfOneKindIsMergedAndHoldsBackNoOther()
    {
        var queue = new NoticeQueue(_time);
        List<Notice> sent = [];
        for (var second = 0; second < 660; second++)
        {
            if (second < 600)
            {
                queue.Add(Notice(EventKind.Gap, $"Gap {second}."));
            }

            if (second == 100)
            {
                queue.Add(Notice(EventKind.Alarm, "Alarm."));
            }

            while (queue.Take() is { } notice)
            {
                sent.Add(notice with { Time = _time.GetUtcNow() });
            }

            Assert.InRange(queue.Count, 0, 1);
            _time.Advance(TimeSpan.FromSeconds(1));
        }

        var gaps = sent.Where(notice => notice.Kind == EventKind.Gap).Select(notice => notice.Text.Split(' ')).ToArray();
        Assert.Equal(_time.Start.AddSeconds(100), Assert.Single(sent, notice => notice.Kind == EventKind.Alarm).Time);
        Assert.Equal(NoticeQueue.Burst + 10, gaps.Length);
        Assert.Equal(600, gaps.Sum(words => words.Length > 2 ? 1 + int.Parse(words[2], null) : 1));
    }

    [Fact]
    public void AnAlarmReachesAReceiverThatNeverAnswersAndDelaysNothingAndTheAddressIsKeptNowhere()
    {
        using var scratch = new Scratch();
        using var receiver = new Receiver(number => number == 1 ? null : 403);
        var config = scratch.Write("rig.json", $$"""
            {
              "Rig": { "Name": "Стенд \"1\"" },
              "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
              "Devices": [ { "Protocol": "simulator" } ],
              "Alarms": { "OutputEpsilon": 10, "WebhookUrl": "{{receiver.Url}}" }
            }
            """);
        using var service = ServiceProcess.Start(scratch.Folder, config);
        long Samples() => service.Status().GetProperty("run").GetProperty("samples").GetInt64();

        service.WaitFor("the alarm", () => !receiver.Posts.IsEmpty);
        var before = Samples();
        service.WaitFor("more samples", () => Samples() > before);
        using var test = service.Post("/api/alarms/test");
        var status = service.Status();
        service.Stop();

        var (post, run) = (receiver.Posts.First(), status.GetProperty("run"));
        Assert.Equal(["rig", "run", "time", "kind", "text"], post.EnumerateObject().Select(key => key.Name));
        Assert.Equal(("Стенд \"1\"", run.GetProperty("id").GetString(), "alarm"),
            (receiver.Each("rig")[0], receiver.Each("run")[0], receiver.Each("kind")[0]));
        Assert.InRange(post.GetProperty("time").GetDateTimeOffset(), run.GetProperty("startedAt").GetDateTimeOffset(), DateTimeOffset.Now);
        Assert.Contains(Webhook.TestKind, receiver.Each("kind"));
        Assert.Equal(HttpStatusCode.BadGateway, test.StatusCode);
        Assert.Contains("webhook did not arrive", status.GetProperty("webhook").GetProperty("error").GetString(), StringComparison.Ordinal);
        var files = Directory.GetFiles(scratch.PathOf("data")).Select(file => File.ReadAllText(file, Encoding.Latin1));
        Assert.All([service.Log, $"{status}", .. files], text => Assert.DoesNotContain(Receiver.Secret, text, StringComparison.Ordinal));
    }

    [Fact]
    public void AnAddressThatIsNoUrlIsRefusedWithoutBeingShown()
    {
        using var scratch = new Scratch();
        var config = scratch.Write("rig.json", $$"""{ "Alarms": { "WebhookUrl": "hooks/{{Receiver.Secret}}" } }""");

        var result = CardanProgram.Run(scratch.Folder, "runs", "--config", config);

        result.AssertRefused("Alarms.WebhookUrl");
        Assert.DoesNotContain(Receiver.Secret, result.ToString(), StringComparison.Ordinal);
    }

    private Notice Notice(string kind, string text) => new("rig", "run", _time.GetUtcNow(), kind, text);

    private async Task<Webhook> StartAsync(Receiver receiver)
    {
        var url = receiver.Url;
        var webhook = new Webhook(() => url, _time, NullLogger<Webhook>.Instance);
        await webhook.StartAsync(Cancel);
        return webhook;
    }

    private void AdvanceUntil(string what, Func<bool> done) => Wait.Until(what, () =>
    {
        _time.Advance(TimeSpan.FromSeconds(1));
        return done();
    });
}
