using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>Turns every failure into RFC 9457 problem details whose <c>detail</c> is a sentence for people.</summary>
internal sealed partial class ApiErrors(RequestDelegate next, IHostApplicationLifetime lifetime, ILogger<ApiErrors> log)
{
    public static Task WriteAsync(HttpContext context, int status, string detail)
    {
        context.Response.Headers.ContentDisposition = default;
        return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
    }

    public async Task InvokeAsync(HttpContext context)
    {
        // An open dashboard or a long download must not hold up the end of the service.
        await using var stopping = lifetime.ApplicationStopping.Register(context.Abort);
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status, ContentType: null })
            {
                await WriteAsync(context, status, Explain(status, context.Request));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client left, or the service is stopping. A download that was cut short must not look whole.
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var (status, detail) = Explain(error, context.Request);
            await WriteAsync(context, status, detail);
        }
    }

    private static string Explain(int status, HttpRequest request) => status switch
    {
        StatusCodes.Status404NotFound => $"There is no route {request.Path}. /openapi.json lists the routes.",
        StatusCodes.Status405MethodNotAllowed => $"{request.Path} does not take {request.Method}.",
        StatusCodes.Status413PayloadTooLarge => $"A request's body can be {WebHosting.LargestBody} bytes at most.",
        StatusCodes.Status415UnsupportedMediaType => "Send the body as JSON, with the header 'Content-Type: application/json'.",
        StatusCodes.Status503ServiceUnavailable => "Too many runs are being read at once. Try again in a moment.",
        _ => "The request cannot be read.",
    };

    private (int Status, string Detail) Explain(Exception error, HttpRequest request)
    {
        switch (error)
        {
            case RunNotFoundException:
                return (StatusCodes.Status404NotFound, error.Message);
            case BadInputException:
                return (StatusCodes.Status400BadRequest, error.Message);
            case BadHttpRequestException { InnerException: JsonException json }:
                return (StatusCodes.Status400BadRequest, $"The body is wrong at {json.Path}: malformed JSON, or a key that is unknown, "
                    + "missing or of the wrong type. /openapi.json gives its form.");
            case BadHttpRequestException { StatusCode: var status }:
                return (status, status == StatusCodes.Status400BadRequest ? error.Message : Explain(status, request));
            case InvalidDataException:
                return (StatusCodes.Status400BadRequest, error.Message);
            case IOException or UnauthorizedAccessException:
                return (StatusCodes.Status500InternalServerError, error.Message);
            default:
                LogFault(error, request.Path.ToUriComponent());
                return (StatusCodes.Status500InternalServerError, $"This is a fault in cardan ({error.GetType().Name}). Its log has more.");
        }
    }

    [LoggerMessage(LogLevel.Error, "The request for {Path} failed.")]
    private partial void LogFault(Exception error, string path);
}
