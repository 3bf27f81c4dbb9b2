using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Setup;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>Makes a run of a log that is sent to the service.</summary>
internal static class ImportRoutes
{
    private const long MostBytes = 4L << 30;

    public static void MapImports(this IEndpointRouteBuilder app) => app.MapPost("/api/imports", ImportAsync)
        .AddEndpointFilter(app.ServiceProvider.GetRequiredService<ReadingLimit>())
        .WithTags("Runs")
        .WithName("importLog")
        .WithSummary("What 'cardan import' does, with the log or logs as multipart/form-data. 'settings' is JSON as for a correction.");

    private static async Task<Created<RunInfo>> ImportAsync(
        HttpContext context,
        RunStore store,
        SetupDesk desk,
        string? name,
        string? notes,
        string? columns,
        double? rate,
        string? sheet,
        string? settings)
    {
        RunInfo.CheckLengths(name, notes);
        var configuration = ConfigurationFile.WithCalibration(SetupSettings.Changed(desk.Saved(), Parse(settings ?? "{}"), []));

        // Beside the runs, since the system's folder for temporary files may be held in memory.
        var folder = Directory.CreateDirectory(Path.Combine(store.Directory, $"upload-{Guid.NewGuid():N}"));
        try
        {
            var log = new LogRequest(await ReceiveAsync(context, folder)) { Columns = columns, RateHz = rate, Sheet = sheet };
            var run = await Task.Run(() => LogImport.Store(store, configuration, log, name, notes, cancel: context.RequestAborted));
            return TypedResults.Created($"/api/runs/{run.Id}", run);
        }
        catch (BadInputException error)
        {
            throw new BadInputException(
                error.Message.Replace(folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal), error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static JsonElement Parse(string settings)
    {
        try
        {
            return JsonElement.Parse(settings);
        }
        catch (JsonException)
        {
            throw new BadInputException("'settings' is not valid JSON.");
        }
    }

    private static async Task<List<string>> ReceiveAsync(HttpContext context, DirectoryInfo folder)
    {
        var boundary = HeaderUtilities.RemoveQuotes(context.Request.GetTypedHeaders().ContentType?.Boundary ?? default).Value
            ?? throw new BadInputException("Send the log as multipart/form-data, as 'curl -F log=@FILE' does.");
        var room = Math.Min(MostBytes, new DriveInfo(folder.FullName).AvailableFreeSpace / 2);
        if (!(context.Request.ContentLength <= room))
        {
            throw new BadInputException(
                $"An upload must state its length, which may be {room >> 20:N0} MiB here. For more, use 'cardan import'.");
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = room;
        var reader = new MultipartReader(boundary, context.Request.Body, bufferSize: 1 << 16);
        List<string> paths = [];
        while (await reader.ReadNextSectionAsync(context.RequestAborted) is { } section)
        {
            if (section.AsFileSection() is not { } sent || paths.Count == SavedLog.MaxFiles)
            {
                throw new BadInputException($"Send one log, or up to {SavedLog.MaxFiles} files with a shaft or a sensor in each.");
            }

            var path = Path.Combine(folder.FullName, SafeName(sent.FileName));
            paths.Add(File.Exists(path) ? Path.Combine(folder.FullName, $"{paths.Count + 1} {Path.GetFileName(path)}") : path);
            await using var file = File.Create(paths[^1]);
            await section.Body.CopyToAsync(file, context.RequestAborted);
        }

        return paths.Count > 0 ? paths : throw new BadInputException("No file was sent.");
    }

    // Messages quote a file's name, so it keeps what is harmless of it. Windows takes a name such as COM3.txt for a device.
    private static string SafeName(string sent)
    {
        var name = string.Concat(
            sent.TakeLast(50).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or ' ' ? letter : '_'))
            .Trim('.', ' ');
        return name.Split('.')[0].TrimEnd().Length <= "COM3".Length && OperatingSystem.IsWindows() || name is "" ? $"_{name}" : name;
    }
}
