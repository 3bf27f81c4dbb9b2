using System.Text.Json;
using System.Text.Json.Nodes;
using Cardan.Rig.Drivers;

namespace Cardan.Rig.Service.Configuration;

/// <summary>The commented configuration that a new bench starts from.</summary>
internal static class ConfigurationTemplate
{
    /// <summary>That of the sketch in firmware/.</summary>
    private const int SketchBaud = 500_000;

    private const string Simulator = """{ "Protocol": "simulator" }""";

    /// <summary>A device's entry, with only the keys that are set.</summary>
    public static JsonObject Entry(DeviceSettings device) =>
        new(ConfigurationJson.ToNode(device)!.AsObject()
            .Where(key => key.Value is not null)
            .Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Value!.DeepClone())));

    /// <summary>The least that a bench with this device needs.</summary>
    /// <param name="channels">Those that the device gives.</param>
    /// <param name="reversed">The shaft that counts backwards, if one does.</param>
    public static string Short(DeviceSettings device, IEnumerable<string> channels, string? reversed = null)
    {
        string Encoder(string shaft) => $$"""{ "CountsPerRev": 16384{{(shaft == reversed ? ", \"Reverse\": true" : "")}} }""";
        var keys = Entry(device).Select(key => $"\"{key.Key}\": {key.Value!.ToJsonString()}");
        var missing = string.Join(" and the ", ((string[])["input", "output"]).Except(channels));
        return $$"""
            {
              "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
              // Yours: four times each encoder's lines. Add "Wrap" where a count starts again, as at 4096 or 65536.
              "Channels": { "Input": {{Encoder("input")}}, "Output": {{Encoder("output")}} },
              "Devices": [
                { {{string.Join(", ", keys)}} },{{(missing is "" ? "" : $"   // probe the {missing} too, and add an entry")}}
              ],
            }
            """;
    }

    /// <param name="port">Null leaves the simulated bench in, and the serial device as a comment.</param>
    public static string For(string? port)
    {
        var serial =
            $$"""{ "Port": {{JsonSerializer.Serialize(port ?? "/dev/ttyACM0")}}, "Baud": {{SketchBaud}}, "Protocol": "text", "Columns": ["time_us", "input", "output"] }""";
        return $$"""
            // A bench for Cardan Rig. Comments and trailing commas are allowed, and a key that is left out takes its default.
            // The environment overrides any key: CARDAN_Rig__Name=bench-2.
            {
              "$schema": "./{{ConfigurationSchema.FileName}}",

              "Rig": {
                "Name": "bench-1",
                "OutputInertiaKgM2": 0.05,   // of all that the output shaft turns: the torque is this times ε
              },

              "Driveline": {
                // Motor side first.
                "Joints": [
                  { "AngleDeg": 12 },
                  // { "AngleDeg": 12, "PhaseDeg": 0, "PlaneDeg": 0 },   // PhaseDeg: twist between the yokes. PlaneDeg: 0 for Z, 180 for W
                ],
                // "InputZeroDeg": 0,   // the input's reading with the first yoke's trunnions in the bend plane. Left out, it is fitted
              },

              // CountsPerRev is after quadrature: four times the encoder's lines. Add "Wrap": 65536 for a 16-bit counter.
              "Channels": {
                "Input":  { "CountsPerRev": 16384, "Reverse": false },
                "Output": { "CountsPerRev": 16384, "Reverse": false },
              },

              // One entry for each port, or the simulator alone. 'cardan ports' lists the ports, and 'cardan probe PORT' prints an entry.
              "Devices": [
                {{(port is null ? Simulator : serial)}},
                // {{(port is null ? serial : Simulator)}},
              ],

              "Analysis": {
                "GeometryToleranceDeg": 0.25,   // how well the angles above are known
                // "EncoderAccuracyDeg": 0.02,   // left out, it is judged from the data
                // "Calibration": "calibration.json",   // from 'cardan calibrate'
              },

              // null switches an alarm off.
              "Alarms": {
                "OutputEpsilon": 300,   // rad/s²
                "TorqueAmplitudeNm": null,
                "SpeedRpm": null,
              },

              "Storage": { "Directory": "data" },   // relative to this file

              // Version 2 takes Org and Bucket. Give a token in the environment: CARDAN_Influx__Token.
              // "Influx": { "Url": "http://127.0.0.1:8086", "Version": 1, "Database": "cardan" },

              "Web": { "Urls": "http://127.0.0.1:5080" },
            }

            """;
    }
}
