using System.CommandLine;
using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Probing;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan probe</c>: what a port gives, and a configuration that reads it.</summary>
internal static class ProbeCommand
{
    private const double LongestSeconds = 60;

    public static Command Create()
    {
        var port = new Argument<string>("PORT") { Description = "As 'cardan ports' lists it." };
        var columns = new Option<string?>("--columns")
        {
            Description = "The fields of its lines by position, as in time_us,input,output. 'skip' leaves one out.",
            HelpName = "A,B,…",
        };
        columns.Description = "What the device gives, as in time_us,input,output. Default: a guess.";
        Dictionary<string, Option<string?>> keys = new()
        {
            [nameof(DeviceSettings.Baud)] = new("--baud")
            {
                Description = "Default: the protocol's. Text is tried at the usual rates.",
                HelpName = "N",
            },
            [nameof(DeviceSettings.Protocol)] = new("--protocol")
            {
                Description = "qsb, e201, amt21 or modbus. Default: only listen, for text or witmotion.",
                HelpName = "NAME",
            },
            [nameof(DeviceSettings.Preset)] = new("--preset")
            {
                Description = "For modbus: briter, briter-multiturn, dyn200, witmotion or witmotion-precise.",
                HelpName = "NAME",
            },
            [nameof(DeviceSettings.Address)] = new("--address")
            {
                Description = "For amt21 and modbus. Default: the factory's.",
                HelpName = "N",
            },
            [nameof(DeviceSettings.Parity)] = new("--parity") { Description = "none, even or odd.", HelpName = "NAME" },
        };
        var seconds = new NumberOption("--seconds", "N", $"How long to watch, up to {LongestSeconds}. Default: 2.") { Least = 0.1 };
        var json = CommonOptions.Json();
        var file = new Option<string?>("--out") { Description = "Save the configuration, as in --out cardan.json.", HelpName = "FILE" };
        var force = new Option<bool>("--force") { Description = "Replace a configuration that exists." };
        var command = new Command("probe", "Show what arrives on a port, and print a configuration to start from.") { port, columns };
        Array.ForEach<Option>([.. keys.Values, seconds, file, force, json], command.Add);
        command.SetAction(parsed =>
        {
            var given = keys.Where(key => parsed.GetValue(key.Value) is not null)
                .ToDictionary(key => key.Key, key => parsed.GetValue(key.Value)!);
            var device =
                Settings(parsed.GetRequiredValue(port), given, parsed.GetValue(columns)?.Split(',', StringSplitOptions.TrimEntries));
            var watch = seconds.In(parsed) ?? 2;
            if (watch > LongestSeconds)
            {
                throw new BadInputException($"--seconds is {LongestSeconds} at most.");
            }

            var path = parsed.GetValue(file);
            OutputFile.CheckIsNew(path, parsed.GetValue(force));
            var report = PortProbe.Run(device, watch);
            var configuration = Configuration(report);
            if (path is not null)
            {
                OutputFile.WriteText(path, configuration + "\n");
            }

            Print(report, configuration, path, parsed.GetValue(json));
        });
        return command;
    }

    // Through the configuration's own binder, so that the flags take the same words and meet the same checks.
    private static DeviceSettings Settings(string port, Dictionary<string, string> given, string[]? columns)
    {
        var keys = given.ToDictionary(key => key.Key, key => (object?)key.Value);
        keys[nameof(DeviceSettings.Port)] = port;
        keys[nameof(DeviceSettings.Columns)] = columns
            ?? PortProbe.DefaultColumns(
                given.GetValueOrDefault(nameof(DeviceSettings.Protocol)),
                given.GetValueOrDefault(nameof(DeviceSettings.Preset)));
        return ConfigurationJson.Read<DeviceSettings>(JsonSerializer.Serialize(keys), "The options");
    }

    private static string Configuration(ProbeReport report)
    {
        var stable = PortList.Find().FirstOrDefault(port => port.Port == report.Device.Port)?.StableName;
        return ConfigurationTemplate.Short(
            report.Device with { Port = stable ?? report.Device.Port },
            report.Channels.Select(channel => channel.Name),
            report.Reversed);
    }

    private static void Print(ProbeReport report, string configuration, string? savedAs, bool json)
    {
        foreach (var warning in report.Warnings)
        {
            Terminal.Warn(warning);
        }

        if (json)
        {
            var result = JsonSerializer.SerializeToNode(report, JsonFormat.Compact)!;
            (result["device"], result["configuration"]) = (ConfigurationTemplate.Entry(report.Device), configuration);
            Terminal.WriteJson(result);
            return;
        }

        Terminal.WriteFacts(
        [
            ("Port", $"{report.Device.Port}, {report.Device.Baud} baud, {DeviceFactory.NameOf(report.Device.Protocol)}"),
            .. report.Lines.Select((line, n) => (n == 0 ? "Lines" : "", line)),
            ("Columns", string.Join(", ", report.Device.Columns!)),
            .. report.Channels.Select(channel => ($"  {channel.Name}", $"{channel.Lowest:0.###} to {channel.Highest:0.###}")),
            ("Rate", $"{Wording.Digits(report.RateHz, 3)} Hz, {Wording.Count(report.Rows, "row")}"),
            ("Jitter", $"{Wording.Digits(report.JitterUs, 2)} µs, by {(report.DeviceClock ? "the device's" : "the host's")} clock"),
            ("Longest pause", $"{Wording.Digits(report.LongestPauseMs, 2)} ms between deliveries"),
            ("Rejected", $"{report.Rejected}"),
            .. report.RejectedLines.Select(line => ("", line)),
        ]);
        var saving = savedAs is null ? $"--out {ConfigurationFile.DefaultName} saves this." : $"Wrote {savedAs}.";
        var run = savedAs is null or ConfigurationFile.DefaultName ? "cardan run" : $"cardan run --config {savedAs}";
        Console.WriteLine($"\n{saving} Put in your angle and your encoders' counts, and start with '{run}':\n\n{configuration}");
    }
}
