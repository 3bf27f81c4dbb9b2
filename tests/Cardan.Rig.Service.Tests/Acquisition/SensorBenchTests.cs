using System.Diagnostics;
using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>The whole service on polled sensors: two AMT21s on one bus, and a torque sensor and an inclinometer on another.</summary>
public sealed class SensorBenchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheInclinometersAngleReplacesTheConfiguredOneAndTheTorqueJoinsIt()
    {
        var (truth, clock) = (new TrueBench(60, new TrueJoint(22.5)), Stopwatch.StartNew());
        using PseudoTerminal shafts = new(_scratch.PathOf("shafts")), sensors = new(_scratch.PathOf("sensors"));
        using var encoders = new Responder(shafts, _ => true, request =>
        {
            var count = request[0] == 0x54 ? truth.InputCount(clock.Elapsed.TotalSeconds) : truth.OutputCount(clock.Elapsed.TotalSeconds);
            shafts.Send(Frames.Amt21((int)(count & 16383)));
        });

        // 42.5 N·m with one decimal; and a pitch of 45°, which is 22.5° from straight.
        using var modbus = new Responder(sensors, request => request.Count == 8, request =>
            sensors.Send(Frames.ModbusReply(
                request, (request[0], request[3]) switch { (1, 8) => [0, 1], (1, _) => [0, 425], _ => [8192] })));
        var config = _scratch.Write("rig.json", $$"""
            {
              "Driveline": { "Joints": [ { "AngleDeg": 5 } ] },
              "Channels": { "Input": { "CountsPerRev": 16384 }, "Output": { "CountsPerRev": 16384 } },
              "Analysis": { "EncoderAccuracyDeg": 0.2 },
              "Devices": [
                { "Port": {{JsonSerializer.Serialize(shafts.Path)}}, "Protocol": "amt21", "SilenceSeconds": 100, "ReplyTimeoutMs": 1000,
                  "Units": [ { "Columns": ["input"], "PollHz": 200 }, { "Address": "0x58", "Columns": ["output"], "PollHz": 200 } ] },
                { "Port": {{JsonSerializer.Serialize(sensors.Path)}}, "Protocol": "modbus", "Baud": 38400, "SilenceSeconds": 100,
                  "Units": [ { "Preset": "dyn200", "Columns": ["torque_nm"], "PollHz": 20 },
                             { "Preset": "witmotion", "Columns": ["angle1_deg"], "Axis": "pitch", "OffsetDeg": 22.5 } ] }
              ]
            }
            """);
        using var service = ServiceProcess.Start(_scratch.Folder, config);

        service.WaitFor("results", () => service.Status().GetProperty("summary") is { ValueKind: JsonValueKind.Object } live
            && live.GetProperty("revolutions").GetInt32() >= 4 && live.GetProperty("typical").ValueKind == JsonValueKind.Object);
        service.Stop();

        var summary = CardanProgram.Json(_scratch.Folder, "analyze", "latest");
        var angle = summary.GetProperty("equivalentAngleDeg");
        Assert.Equal("host-clock", summary.GetProperty("timing").GetProperty("basis").GetString());
        Assert.Equal(22.5, angle.GetProperty("theory").GetDouble(), 1e-6);
        Assert.Equal(22.5, angle.GetProperty("value").GetDouble(), 1.0);
        Assert.Equal(42.5, summary.GetProperty("typical").GetProperty("sensorTorqueMeanNm").GetDouble(), 1e-9);
    }
}
