using System.Threading.RateLimiting;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>Limits the requests that analyse a run, so that they leave a lab PC's few cores to the acquisition.</summary>
/// <remarks>ASP.NET's own middleware for this wakes twenty times a second, which is most of what an idle service may use.</remarks>
internal sealed class ReadingLimit : IEndpointFilter, IDisposable
{
    private readonly ConcurrencyLimiter _limiter = new(new() { PermitLimit = 3, QueueLimit = 20 });

    public async ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        using var turn = await _limiter.AcquireAsync(1, context.HttpContext.RequestAborted);
        return turn.IsAcquired ? await next(context) : Results.StatusCode(StatusCodes.Status503ServiceUnavailable);
    }

    public void Dispose() => _limiter.Dispose();
}
