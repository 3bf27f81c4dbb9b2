using System.Text.Json;
using System.Text.Json.Nodes;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Probing;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Setup;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>A port to listen to. What is left out is found by listening.</summary>
internal sealed record ListenRequest(string Port, string? Protocol = null, string? Preset = null, string? Baud = null);

/// <summary>What arrived on a port, and the entry of <c>Devices</c> that reads it.</summary>
internal sealed record HeardView(JsonNode Device, IReadOnlyList<string> Lines, IReadOnlyList<Fact> Facts, IReadOnlyList<string> Warnings);

internal sealed record HandTurnRequest(string Shaft, IReadOnlyList<double> Readings, double Turns = 1);

internal sealed record CalibrationChoice(string RunId);

/// <summary>What the Set-up page asks. These routes change with the page, so they are no part of the API.</summary>
internal static class SetupRoutes
{
    // The page has a choice for each column, and its next step finds out whether the encoders count.
    private static readonly string[] NotForThePage = ["--columns", "If its shaft was turning"];

    public static void MapSetup(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api/setup").ExcludeFromDescription();
        routes.MapGet("", (SetupDesk desk) => desk.State());
        routes.MapPatch("", (SetupDesk desk, JsonElement change) => desk.ChangeAsync(change)).AddEndpointFilter<NoPlanRunning>();
        routes.MapGet("/ports", (PortChoice ports) => ports.All());
        routes.MapPost("/listen", ListenAsync).AddEndpointFilter<NoPlanRunning>();
        routes.MapGet("/readings", (LiveBench bench) => ShaftReading.Of(bench));
        routes.MapPost("/hand-turn", Interpret);

        var calibration = routes.MapGroup("/calibration").AddEndpointFilter<NoPlanRunning>();
        calibration.MapPost("/trial", (GuidedCalibration guide, CancellationToken cancel) => guide.MeasureAsync(cancel));
        calibration.MapDelete("/trial", (GuidedCalibration guide) =>
        {
            guide.Discard();
            return Results.NoContent();
        });
        calibration.MapPut("", (GuidedCalibration guide, CalibrationChoice choice) => guide.AcceptAsync(choice.RunId));
        calibration.MapDelete("", (SetupDesk desk) => desk.UseCalibrationAsync(null));
    }

    private static HandTurn Interpret(LiveBench bench, HandTurnRequest turn)
    {
        var channel = ShaftReading.ChannelOf(bench, turn.Shaft);
        return HandTurn.Of(turn.Readings ?? [], channel.Unit, turn.Turns, channel.Max - channel.Min);
    }

    private static async Task<HeardView> ListenAsync(SetupDesk desk, ListenRequest request)
    {
        // Through the configuration's own binder, so that it meets the same checks.
        var keys = new
        {
            request.Port,
            Protocol = request.Protocol ?? "text",
            request.Preset,
            request.Baud,
            Columns = PortProbe.DefaultColumns(request.Protocol, request.Preset),
        };
        var report = await desk.ListenAsync(ConfigurationJson.Read<DeviceSettings>(JsonSerializer.Serialize(keys), "The port's settings"));
        return new(
            SetupSettings.CamelCase(ConfigurationTemplate.Entry(report.Device))!,
            report.Lines,
            [
                new("Baud rate", $"{report.Device.Baud}"),
                new("Rows a second", Wording.Digits(report.RateHz, 3)),
                new("Timed by", report.DeviceClock ? "the device's clock" : "arrival", report.DeviceClock ? Tone.Good : Tone.Warning),
                new(
                    "Unreadable rows",
                    $"{report.Rejected} of {report.Rows + report.Rejected}",
                    report.Rejected > 0 ? Tone.Warning : Tone.Neutral),
            ],
            [.. report.Warnings.Where(warning => !NotForThePage.Any(words => warning.Contains(words, StringComparison.Ordinal)))]);
    }
}
