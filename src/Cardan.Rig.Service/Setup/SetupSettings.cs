using System.Text.Json;
using System.Text.Json.Nodes;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Setup;

/// <summary>
/// The keys that a page may read and change. They are listed one by one, so that a later key with a secret, an address or a path in it
/// stays out until somebody adds it here. The one path among them, a device's port, is checked by <see cref="PortChoice"/>.
/// </summary>
internal static class SetupSettings
{
    /// <summary>Null opens the whole section.</summary>
    private static readonly Dictionary<string, string[]?> Open = new()
    {
        [nameof(RigConfiguration.Rig)] =
            [nameof(RigSettings.Name), nameof(RigSettings.OutputInertiaKgM2), nameof(RigSettings.LoadTorqueNm)],
        [nameof(RigConfiguration.Driveline)] = null,
        [nameof(RigConfiguration.Channels)] = null,
        [nameof(RigConfiguration.Devices)] = null,
        [nameof(RigConfiguration.Analysis)] = [nameof(AnalysisSettings.GeometryToleranceDeg), nameof(AnalysisSettings.EncoderAccuracyDeg)],
        [nameof(RigConfiguration.Alarms)] =
        [
            nameof(AlarmSettings.OutputEpsilon), nameof(AlarmSettings.IntermediateEpsilon), nameof(AlarmSettings.TorqueAmplitudeNm),
            nameof(AlarmSettings.EpsilonResidual), nameof(AlarmSettings.SpeedRpm),
        ],
    };

    /// <summary>With the keys in camel case, like the rest of the API.</summary>
    public static JsonNode Of(RigConfiguration configuration)
    {
        var all = ConfigurationJson.ToNode(configuration)!;
        return CamelCase(new JsonObject(Open.Select(section => KeyValuePair.Create<string, JsonNode?>(
            section.Key,
            section.Value is { } keys
                ? new JsonObject(keys.Select(key => KeyValuePair.Create(key, all[section.Key]![key]?.DeepClone())))
                : all[section.Key]!.DeepClone()))))!;
    }

    /// <summary>A configuration with some keys changed. Sections are merged, and a list is replaced whole.</summary>
    /// <param name="notes">Takes what had to change with them.</param>
    /// <exception cref="BadInputException">A key is not open to a page, or a value is impossible.</exception>
    public static RigConfiguration Changed(RigConfiguration configuration, JsonElement change, List<string> notes)
    {
        var settings = Of(configuration).AsObject();
        Merge(settings, change, "");
        var typed = ConfigurationJson.Read<RigConfiguration>(settings.ToJsonString(), "The settings");
        var changed = configuration with
        {
            Rig = configuration.Rig with
            {
                Name = typed.Rig.Name,
                OutputInertiaKgM2 = typed.Rig.OutputInertiaKgM2,
                LoadTorqueNm = typed.Rig.LoadTorqueNm,
            },
            Driveline = typed.Driveline,
            Channels = typed.Channels,
            Devices = typed.Devices,
            Analysis = configuration.Analysis with
            {
                GeometryToleranceDeg = typed.Analysis.GeometryToleranceDeg,
                EncoderAccuracyDeg = typed.Analysis.EncoderAccuracyDeg,
            },
            Alarms = configuration.Alarms with
            {
                OutputEpsilon = typed.Alarms.OutputEpsilon,
                IntermediateEpsilon = typed.Alarms.IntermediateEpsilon,
                TorqueAmplitudeNm = typed.Alarms.TorqueAmplitudeNm,
                EpsilonResidual = typed.Alarms.EpsilonResidual,
                SpeedRpm = typed.Alarms.SpeedRpm,
            },
        };
        return WithoutOutdated(configuration, changed, notes);
    }

    // A zero and a calibration are in terms of the encoders' readings, so they are wrong once those mean something else.
    private static RigConfiguration WithoutOutdated(RigConfiguration before, RigConfiguration after, List<string> notes)
    {
        static bool Differ(EncoderSettings a, EncoderSettings b) =>
            a.CountsPerRev != b.CountsPerRev || a.Reverse != b.Reverse || a.GearRatio != b.GearRatio;

        var inputChanged = Differ(before.Channels.Input, after.Channels.Input);
        if (inputChanged && after.Driveline.InputZeroDeg is { } zero && zero == before.Driveline.InputZeroDeg)
        {
            after = after with { Driveline = after.Driveline with { InputZeroDeg = null } };
            notes.Add("The zero was set with the old counts or direction, so it is fitted until you set it again.");
        }

        if ((inputChanged || Differ(before.Channels.Output, after.Channels.Output)) && after.Analysis.Calibration is not null)
        {
            after = after with { Analysis = after.Analysis with { Calibration = null }, Calibration = null };
            notes.Add("The calibration was made with the old counts or direction, so it is no longer used. Its file is kept.");
        }

        return after;
    }

    private static void Merge(JsonObject section, JsonElement change, string path)
    {
        if (change.ValueKind != JsonValueKind.Object)
        {
            throw new BadInputException("The settings must be a JSON object.");
        }

        foreach (var typed in change.EnumerateObject())
        {
            var key = section.Select(known => known.Key)
                .FirstOrDefault(known => known.Equals(typed.Name, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    $"{path}{typed.Name} cannot be set from a page. Other keys are set in the configuration file.");
            if (section[key] is JsonObject inner && typed.Value.ValueKind == JsonValueKind.Object)
            {
                Merge(inner, typed.Value, $"{path}{typed.Name}.");
            }
            else
            {
                section[key] = JsonNode.Parse(typed.Value.GetRawText());
            }
        }
    }

    public static JsonNode? CamelCase(JsonNode? node) => node switch
    {
        JsonObject section =>
            new JsonObject(
                section.Select(key => KeyValuePair.Create(JsonNamingPolicy.CamelCase.ConvertName(key.Key), CamelCase(key.Value)))),
        JsonArray list => new JsonArray([.. list.Select(CamelCase)]),
        _ => node?.DeepClone(),
    };
}
