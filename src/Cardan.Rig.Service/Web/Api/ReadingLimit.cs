using System.Threading.RateLimiting;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>Limits the requests that analyse a run, so that they leave a lab PC's few cores to the acquisition.</summary>
/// <remarks>ASP.NET's own middleware for this wakes twenty times a second, which is most of what an idle service may use.</remarks>
internal sealed class ReadingLimit : IEndpointFilter, IDisposable
{
    private const int MaxDownloads = 16;

    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 3, QueueLimit = 20 + MaxDownloads });
    private readonly ConcurrencyLimiter _downloads = new(new() { PermitLimit = MaxDownloads });

    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        using var turn = await _turns.AcquireAsync(1, context.HttpContext.RequestAborted);
        return turn.IsAcquired ? await next(context) : Results.StatusCode(StatusCodes.Status503ServiceUnavailable);
    }

    /// <summary>
    /// Writes a download, in place of the filter. It has a thread of its own, and a turn only from one piece to the next,
    /// so one that its browser has paused holds up nothing.
    /// </summary>
    public async Task DownloadAsync(HttpContext context, Action<Stream> write)
    {
        using var place = _downloads.AttemptAcquire();
        if (!place.IsAcquired)
        {
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            return;
        }

        using var body = new Download(_turns, context.Response.Body, context.RequestAborted);
        await Task.Factory.StartNew(
            () =>
            {
                body.TakeTurn();
                write(body);
            },
            context.RequestAborted,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }

    public void Dispose()
    {
        _turns.Dispose();
        _downloads.Dispose();
    }

    private sealed class Download(ConcurrencyLimiter turns, Stream response, CancellationToken cancel) : Stream
    {
        private RateLimitLease? _turn;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        // With the queue full it goes on without a turn, since half a file cannot be refused.
        public void TakeTurn() => _turn = turns.AcquireAsync(1, cancel).AsTask().GetAwaiter().GetResult();

        public override void Write(byte[] buffer, int offset, int count)
        {
            _turn?.Dispose();
            _turn = null;
            response.WriteAsync(buffer, offset, count, cancel).GetAwaiter().GetResult();
            TakeTurn();
        }

        // Each write is flushed.
        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            _turn?.Dispose();
            base.Dispose(disposing);
        }
    }
}
