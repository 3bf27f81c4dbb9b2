using System.Net;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Cardan.Core;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Runs;
using Polly;

namespace Cardan.Rig.Service.Alerts;

/// <summary>The state of the webhook, as <c>/api/status</c> shows it. Counts are since the service started.</summary>
/// <param name="GivenUp">Messages that the receiver refused, or that did not reach it in an hour.</param>
/// <param name="Error">Why the last attempt failed. Null once one has succeeded.</param>
internal sealed record WebhookStatus(bool Enabled, int Waiting, long Sent, long GivenUp, string? Error);

/// <summary>
/// Posts alarms and faults to <c>Alarms.WebhookUrl</c>, one at a time and in the background.
/// Whoever knows that address can post to it, so no message, log or status shows any part of it or of the receiver's answer.
/// </summary>
/// <param name="address">Asked for each message, since the configuration can change.</param>
internal sealed class Webhook(Func<string?> address, TimeProvider time, ILogger<Webhook> logger) : BackgroundService
{
    public const string TestKind = "test";

    // From a second, doubling up to five minutes: an hour in all.
    private const int MaxRetries = 20;
    private static readonly TimeSpan MaxPause = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FinalFlush = TimeSpan.FromSeconds(2);

    private readonly BenchLog _log = new(logger);
    private readonly NoticeQueue _queue = new(time);
    private readonly Channel<bool> _wakes = Channel.CreateBounded<bool>(1);

    // A redirect would turn the POST into a GET, or take it to a receiver that nobody chose.
    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = MaxPause })
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    private long _sent;
    private long _givenUp;
    private volatile string? _error;
    private volatile bool _stopping;

    public WebhookStatus Status => address() is null
        ? new(false, 0, _sent, _givenUp, null)
        : new(true, _queue.Count, Interlocked.Read(ref _sent), Interlocked.Read(ref _givenUp), _error);

    /// <summary>Takes any event, and waits for nothing. Notes, and a run's start and end, are not sent.</summary>
    public void Announce(Notice notice)
    {
        if (!EventKind.IsRoutine(notice.Kind) && address() is not null)
        {
            _queue.Add(notice);
            _wakes.Writer.TryWrite(true);
        }
    }

    /// <summary>Posts one message at once, with no retry.</summary>
    /// <returns>Why it did not arrive, or null.</returns>
    /// <exception cref="BadInputException">There is no address.</exception>
    public async Task<string?> TestAsync(string rig, string? run, CancellationToken cancel)
    {
        var notice = new Notice(rig, run, time.GetLocalNow(), TestKind, $"A test from {rig}. Its alarms will arrive like this.");
        return address() is null
            ? throw new BadInputException("No webhook is configured. Set Alarms.WebhookUrl in the configuration.")
            : (await PostAsync(notice, cancel))?.Text;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        _stopping = true;
        _wakes.Writer.TryWrite(true);
        await Worker.EndsWithin(ExecuteTask ?? Task.CompletedTask, FinalFlush);
        await base.StopAsync(cancellationToken);
    }

    public override void Dispose()
    {
        _http.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retries = new ResiliencePipelineBuilder<Failure?> { TimeProvider = time }.AddRetry(new()
        {
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Result is { MayPass: true }),
            MaxRetryAttempts = MaxRetries,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromSeconds(1),
            MaxDelay = MaxPause,
            DelayGenerator = attempt => ValueTask.FromResult(attempt.Outcome.Result?.RetryAfter),
        }).Build();
        while (!stoppingToken.IsCancellationRequested)
        {
            var stopping = _stopping;
            if (_queue.Take() is { } notice)
            {
                var failure = await retries.ExecuteAsync(async cancel => await PostAsync(notice, cancel), stoppingToken);
                Interlocked.Increment(ref failure is null ? ref _sent : ref _givenUp);
            }
            else if (stopping)
            {
                return;
            }
            else
            {
                await SleepAsync(stoppingToken);
            }
        }
    }

    private static Failure? FailureOf(HttpResponseMessage response) => response.IsSuccessStatusCode ? null : new(
        $"its receiver answered {(int)response.StatusCode}",
        response.StatusCode is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError,
        response.Headers.RetryAfter?.Delta is { Ticks: > 0 } wait && wait < MaxPause ? wait : null);

    // The exceptions' own words name the host.
    private static Failure FailureOf(Exception error) => new(
        (error as HttpRequestException)?.HttpRequestError switch
        {
            null => "its receiver did not answer in time",
            HttpRequestError.NameResolutionError => "its host's name is unknown",
            HttpRequestError.SecureConnectionError => "no secure connection could be made",
            _ => "its receiver cannot be reached",
        },
        MayPass: true);

    private async Task SleepAsync(CancellationToken stop)
    {
        // What waits is held by the rate limit, and is looked at again shortly.
        using var alarm = new CancellationTokenSource(_queue.Count > 0 ? TimeSpan.FromSeconds(1) : Timeout.InfiniteTimeSpan, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, alarm.Token);
        await ((Task)_wakes.Reader.ReadAsync(either.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task<Failure?> PostAsync(Notice notice, CancellationToken cancel)
    {
        Failure? failure;
        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, address() ?? throw new HttpRequestException());
            request.Content = new StringContent(JsonSerializer.Serialize(notice, JsonFormat.Compact), Encoding.UTF8, "application/json");
            if (request.RequestUri!.UserInfo is not "" and var login)
            {
                request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(login))));
            }

            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            failure = FailureOf(response);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            // Let out, any fault would stop the host, and the recording with it.
            failure = FailureOf(error);
        }

        if (failure is not null && failure.Text != _error)
        {
            _log.Write(LogLevel.Warning, failure.Text);
        }

        _error = failure?.Text;
        return failure;
    }

    /// <param name="MayPass">Whether trying again can help.</param>
    private sealed record Failure(string Cause, bool MayPass, TimeSpan? RetryAfter = null)
    {
        public string Text => $"A message to the webhook did not arrive: {Cause}. Check Alarms.WebhookUrl and the network.";
    }
}
