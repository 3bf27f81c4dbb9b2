using System.CommandLine;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using Cardan.Core.Strength;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan sleeve</c>: the strength and stiffness of an elastic profile sleeve.</summary>
internal static class SleeveCommand
{
    public static Command Create()
    {
        var faces = new Option<int?>(Flag(nameof(SleeveSettings.Faces)))
        {
            Description = Help(nameof(SleeveSettings.Faces)),
            HelpName = "Z",
        };
        var face = Dimension(nameof(SleeveSettings.FaceMm), "B");
        var leg = Dimension(nameof(SleeveSettings.LegMm), "A");
        var radius = Dimension(nameof(SleeveSettings.RadiusMm), "R");
        var wall = Dimension(nameof(SleeveSettings.WallMm), "T");
        var length = Dimension(nameof(SleeveSettings.LengthMm), "L");
        var modulus = Dimension(nameof(SleeveSettings.ModulusGpa), "E");
        var unevenness = Dimension(nameof(SleeveSettings.Unevenness), "K");
        var strength = Dimension(nameof(SleeveSettings.YieldMpa), "S");
        var span = new Option<SleeveSpan?>(Flag(nameof(SleeveSettings.Span)))
        {
            Description = Help(nameof(SleeveSettings.Span)),
            HelpName = "full|half",
        };
        var torque = new NumberOption("--torque-nm", "M", "The torque on the shaft.") { Required = true };
        var inertia = new NumberOption("--inertia", "I", "The output side's inertia in kg·m², for the first torsional mode.") { Least = 0 };
        var config = CommonOptions.Config();
        var output = new StudyOutput();
        var command = new Command(
            "sleeve",
            "Compute the stress and stiffness of an elastic profile sleeve, typed or from the configuration.")
        {
            faces, face, leg, radius, wall, length, torque, modulus, unevenness, span, strength, inertia, config,
        };
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            // A sleeve that is typed in full gives the same result in any folder.
            var rig = parsed.GetValue(config) is not null || parsed.GetValue(faces) is null
                ? ConfigurationFile.Load(parsed.GetValue(config))
                : null;
            var known = rig?.Driveline.Sleeve ?? new();
            var settings = new SleeveSettings
            {
                Faces = parsed.GetValue(faces) ?? known.Faces,
                FaceMm = face.In(parsed) ?? known.FaceMm,
                LegMm = leg.In(parsed) ?? known.LegMm,
                RadiusMm = radius.In(parsed) ?? known.RadiusMm,
                WallMm = wall.In(parsed) ?? known.WallMm,
                LengthMm = length.In(parsed) ?? known.LengthMm,
                ModulusGpa = modulus.In(parsed) ?? known.ModulusGpa,
                Unevenness = unevenness.In(parsed) ?? known.Unevenness,
                Span = parsed.GetValue(span) ?? known.Span,
                YieldMpa = strength.In(parsed) ?? known.YieldMpa,
            };
            var study = new SleeveStudy(
                settings, new ProfileSleeve(settings, Flag), torque.In(parsed)!.Value, inertia.In(parsed) ?? rig?.Rig.OutputInertiaKgM2);
            output.Write(parsed, study, study.Document(), rig?.FilePath);
        });
        return command;
    }

    // The flags are the configuration's keys, with the same help.
    private static string Flag(string key) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(key)}";

    private static string Help(string key) =>
        typeof(SleeveSettings).GetProperty(key)!.GetCustomAttribute<DescriptionAttribute>()!.Description;

    private static NumberOption Dimension(string key, string symbol) => new(Flag(key), symbol, Help(key));
}
