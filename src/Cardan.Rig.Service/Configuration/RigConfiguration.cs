using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Strength;
using Cardan.Rig.Drivers;

namespace Cardan.Rig.Service.Configuration;

/// <summary>Everything in a configuration file. Its public properties are the keys.</summary>
internal sealed record RigConfiguration : IValidatableObject
{
    [Description("The bench as a whole.")]
    public RigSettings Rig { get; init; } = new();

    [Description("The geometry that measurements are compared with.")]
    public DrivelineSettings Driveline { get; init; } = new();

    [Description("The two shaft encoders.")]
    public ChannelsSettings Channels { get; init; } = new();

    [Description("One entry for each serial port, or one for the simulated bench.")]
    public IReadOnlyList<DeviceSettings> Devices { get; init; } = [];

    [Description("The filter, and what the verdict allows for.")]
    public AnalysisSettings Analysis { get; init; } = new();

    [Description("Limits that raise an alarm. null switches one off.")]
    public AlarmSettings Alarms { get; init; } = new();

    [Description("Where runs are kept.")]
    public StorageSettings Storage { get; init; } = new();

    [Description("An InfluxDB server that receives the results.")]
    public InfluxSettings Influx { get; init; } = new();

    [Description("The dashboard and the HTTP API.")]
    public WebSettings Web { get; init; } = new();

    /// <summary>The file that this came from. Null for the built-in simulated bench and for a stored run.</summary>
    internal string? FilePath { get; init; }

    /// <summary>The content of the file that <see cref="AnalysisSettings.Calibration"/> names.</summary>
    internal Calibration? Calibration { get; init; }

    internal bool Simulated => Devices.Any(device => device.IsSimulator);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Simulated && Devices.Count > 1)
        {
            yield return new("The simulator is a whole bench, so list it alone.", [nameof(Devices)]);
        }

        if (Devices.Count > 1 && Devices.GroupBy(device => device.Port).FirstOrDefault(port => port.Count() > 1) is { } shared)
        {
            yield return new($"The port {shared.Key} is named twice. List the sensors of one bus under Units.", [nameof(Devices)]);
        }
    }

    /// <summary>Opens nothing.</summary>
    /// <exception cref="BadInputException">There are none, or one does not fit the other sections.</exception>
    public IReadOnlyList<IDevice> CreateDevices()
    {
        var setup = ToSetup();
        return Devices.Count > 0
            ? [.. Devices.Select(
                (device, n) => SettingException.Under($"{nameof(Devices)}[{n}]", () => DeviceFactory.Create(device, setup)))]
            : throw new BadInputException(
                """Devices is empty. 'cardan probe PORT' prints an entry for a port, and [ { "Protocol": "simulator" } ] needs no hardware.""");
    }

    public BenchSetup ToSetup()
    {
        var sleeve = Driveline.Sleeve is null ? null : new ProfileSleeve(Driveline.Sleeve);
        return new(Driveline.ToDriveline(), Channels.Input.ToEncoder(), Channels.Output.ToEncoder())
        {
            InputZero = Radians(Driveline.InputZeroDeg),
            OutputInertia = Rig.OutputInertiaKgM2,
            LoadTorque = Rig.LoadTorqueNm,
            Stiffness = Driveline.StiffnessNmPerRad ?? sleeve?.Stiffness,
            DampingRatio = Driveline.DampingRatio,
            Backlash = Units.Radians(Driveline.BacklashDeg),
            HighestOmega = Analysis.HighestSpeedRpm * Units.Omega(1),
            SleeveStressPerTorque = sleeve?.StressPerTorque,
            BandwidthHz = Analysis.BandwidthHz,
            GeometryTolerance = Units.Radians(Analysis.GeometryToleranceDeg),
            EncoderAccuracy = Radians(Analysis.EncoderAccuracyDeg),
            Calibration = Calibration,
            Alarms = Alarms.ToLimits(),
        };
    }

    private static double? Radians(double? degrees) => degrees is { } value ? Units.Radians(value) : null;
}

internal sealed record RigSettings
{
    [Description("The bench's name in runs and reports, and its rig tag in InfluxDB.")]
    [StringLength(100, MinimumLength = 1)]
    public string Name { get; init; } = "bench";

    [Description("I, the inertia of everything that the output shaft turns, in kg·m². With 0 no torque is given.")]
    [Range(0, 1e6)]
    public double OutputInertiaKgM2 { get; init; }

    [Description("The steady torque of the load, in N·m.")]
    [Range(-1e9, 1e9)]
    public double LoadTorqueNm { get; init; }
}

internal sealed record StorageSettings
{
    [Description("The folder for run files, relative to this file.")]
    [StringLength(1000, MinimumLength = 1)]
    public string Directory { get; init; } = "data";

    [Description("Warn when the disk has fewer megabytes free than this.")]
    [Range(0, 1e9)]
    public double WarnBelowMb { get; init; } = 1000;

    [Description("End the run, while that can still be done cleanly, when the disk has fewer megabytes free than this.")]
    [Range(0, 1e9)]
    public double StopBelowMb { get; init; } = 20;

    [Description("Start a new run this often, with no sample lost between them. Left out, a run goes on until it is stopped.")]
    [Range(0.01, 1e6)]
    public double? SplitMinutes { get; init; }

    [Description("Delete runs that ended more than this many days ago, unless they are pinned. Left out, none is.")]
    [Range(0, 1e5, MinimumIsExclusive = true)]
    public double? MaxAgeDays { get; init; }

    [Description("Delete the oldest runs that are not pinned while all runs together take more megabytes than this. Left out, none is.")]
    [Range(0, 1e9, MinimumIsExclusive = true)]
    public double? MaxSizeMb { get; init; }

    [Description("Keep each sample's own time at standstill too. Left out, a long standstill's times are evened out, to save disk.")]
    public bool ExactStandstill { get; init; }
}
