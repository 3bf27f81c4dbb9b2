using System.Collections;
using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Configuration;

/// <summary>Finds, reads and checks the configuration, with the environment's overrides.</summary>
internal static class ConfigurationFile
{
    public const string DefaultName = "cardan.json";
    private const string Prefix = "CARDAN_";

    private static readonly Lazy<JsonSerializerOptions> CalibrationFormat = new(() => new(JsonFormat.Compact)
    {
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    });

    private static ReadOnlySpan<byte> SimulatedBench => """
        {
          "Rig": { "Name": "simulated", "OutputInertiaKgM2": 0.05 },
          "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
          "Devices": [ { "Protocol": "simulator" } ],
          "Alarms": { "TorqueAmplitudeNm": 15 }
        }
        """u8;

    /// <param name="path">The value of <c>--config</c>. Null takes <c>cardan.json</c> here, or else the simulated bench.</param>
    /// <param name="withCalibration">False where the calibration is not used, or is about to be made.</param>
    /// <exception cref="BadInputException">With the file, the key and a likely fix.</exception>
    public static RigConfiguration Load(string? path, bool withCalibration = true)
    {
        var configuration =
            Load(path ?? (File.Exists(DefaultName) ? DefaultName : null), Environment.GetEnvironmentVariables(), Terminal.Warn);
        return withCalibration ? WithCalibration(configuration) : configuration;
    }

    public static RigConfiguration WithCalibration(RigConfiguration configuration) =>
        configuration.Analysis.Calibration is { } file ? configuration with { Calibration = ReadCalibration(file) } : configuration;

    /// <param name="text">Stands in for what the file holds.</param>
    public static RigConfiguration Load(string? path, IDictionary environment, Action<string> warn, byte[]? text = null)
    {
        var root = path is null
            ? SettingNode.Parse(SimulatedBench.ToArray(), "The simulated bench")
            : SettingNode.Parse(text ?? JsonText.ReadUtf8(path, "the configuration"), path);
        ApplyOverrides(root, environment, warn);
        var configuration = SettingBinder.Bind<RigConfiguration>(root);
        if (path is not null)
        {
            WarnOfDoubtfulDefaults(root, configuration, text => warn($"{path}: {text}"));
        }

        var file = path is null ? null : Path.GetFullPath(path);
        string Resolved(string typed) => typed is "~" or ['~', '/' or '\\', ..]
            ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + typed[1..]
            : Path.GetFullPath(typed, Path.GetDirectoryName(file) ?? Environment.CurrentDirectory);
        return configuration with
        {
            FilePath = file,
            Storage = configuration.Storage with { Directory = Resolved(configuration.Storage.Directory) },
            Analysis = configuration.Analysis with
            {
                Calibration = configuration.Analysis.Calibration is { } typed ? Resolved(typed) : null,
            },
        };
    }

    // CARDAN_Influx__Token is a key. A variable with no __ in it, such as CARDAN_HOME, belongs to someone else.
    private static void ApplyOverrides(SettingNode root, IDictionary environment, Action<string> warn)
    {
        var names = environment.Keys.Cast<string>().Where(name => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase));
        foreach (var name in names.Order(StringComparer.OrdinalIgnoreCase))
        {
            var path = name[Prefix.Length..].Replace(":", "__", StringComparison.Ordinal).Split("__");
            if (path.Length > 1 && root.Kind == NodeKind.Section)
            {
                var text = (string?)environment[name] ?? "";
                root.Override(path, new(text is "" or "null" ? NodeKind.Null : NodeKind.Value, $"Environment variable {name}", text));
            }
            else if (path[0].Split('_') is [var section, _, ..] words
                && SettingKeys.Of(typeof(RigConfiguration)).Any(key => key.Name.Equals(section, StringComparison.OrdinalIgnoreCase)))
            {
                warn($"{name} is ignored. To set a key, put two underscores between its parts: {Prefix}{string.Join("__", words)}.");
            }
        }
    }

    private static void WarnOfDoubtfulDefaults(SettingNode root, RigConfiguration configuration, Action<string> warn)
    {
        if (root["Driveline"]?["Joints"] is null)
        {
            warn("Driveline.Joints is not given, so theory is that of a straight shaft.");
        }

        if (configuration.Driveline.Joints[0] is not { PhaseDeg: 0, PlaneDeg: 0 })
        {
            warn("PhaseDeg and PlaneDeg describe the shaft between two joints, so they have no effect on the first joint.");
        }

        var unstated = ((string[])["Input", "Output"]).Where(shaft => root["Channels"]?[shaft]?["CountsPerRev"] is null).ToArray();
        if (unstated.Length > 0 && !configuration.Simulated)
        {
            var keys = string.Join(" and ", unstated.Select(shaft => $"Channels.{shaft}.CountsPerRev"));
            warn($"{new EncoderSettings().CountsPerRev} is assumed for {keys}. If that is wrong, so is every speed and angle in counts.");
        }
    }

    private static Calibration ReadCalibration(string path)
    {
        var text = JsonText.ReadUtf8(path, "the file named by Analysis.Calibration");
        try
        {
            return JsonSerializer.Deserialize<Calibration>(text, CalibrationFormat.Value) is { } calibration
                && calibration.Orders.All(
                    order => order is { Order: >= 1 and <= 1000, AmplitudeRad: >= 0 and < 1, PhaseRad: > -1e3 and < 1e3 })
                ? calibration
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new BadInputException($"{path}: Analysis.Calibration names this file, but it is not one that 'cardan calibrate' wrote.");
        }
    }
}
