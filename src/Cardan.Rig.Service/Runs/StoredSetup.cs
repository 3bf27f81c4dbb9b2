using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Cardan.Core.Strength;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// A set-up as run files hold it. Its keys and defaults belong to the file format, so the configuration's may change.
/// A new key is a parameter whose default says what older runs meant, and a line each in <c>Of</c> and <c>ToSettings</c>.
/// Never rename a key or change its default.
/// </summary>
/// <param name="Devices">Kept whole for the record. Only what <see cref="StoredDevice"/> names is read back.</param>
internal sealed record StoredSetup(
    StoredRig Rig,
    StoredDriveline Driveline,
    StoredChannels Channels,
    JsonArray Devices,
    StoredAnalysis Analysis,
    StoredAlarms Alarms,
    StoredInflux Influx)
{
    private static readonly JsonSerializerOptions Format = new()
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write(RigConfiguration rig) => JsonSerializer.Serialize(
        new StoredSetup(
            StoredRig.Of(rig.Rig),
            StoredDriveline.Of(rig.Driveline),
            new(StoredEncoder.Of(rig.Channels.Input), StoredEncoder.Of(rig.Channels.Output)),
            ConfigurationJson.ToNode(rig.Devices)!.AsArray(),
            StoredAnalysis.Of(rig.Analysis),
            StoredAlarms.Of(rig.Alarms),
            new(rig.Influx.Address, rig.Influx.SampleRateHz)),
        Format);

    /// <exception cref="JsonException">The text is damaged.</exception>
    public static RigConfiguration Read(string json)
    {
        var stored = JsonSerializer.Deserialize<StoredSetup>(json, Format) ?? throw new JsonException();
        return new()
        {
            Rig = stored.Rig.ToSettings(),
            Driveline = stored.Driveline.ToSettings(),
            Channels = new() { Input = stored.Channels.Input.ToSettings(), Output = stored.Channels.Output.ToSettings() },
            Devices = [.. stored.Devices.Deserialize<StoredDevice[]>(Format)!.Select(device => device.ToSettings())],
            Analysis = stored.Analysis.ToSettings(),
            Alarms = stored.Alarms.ToSettings(),
            Influx = new() { Url = stored.Influx.Url, SampleRateHz = stored.Influx.SampleRateHz },
        };
    }
}

internal sealed record StoredRig(string Name, double OutputInertiaKgM2 = 0, double LoadTorqueNm = 0)
{
    public static StoredRig Of(RigSettings rig) => new(rig.Name, rig.OutputInertiaKgM2, rig.LoadTorqueNm);

    public RigSettings ToSettings() => new() { Name = Name, OutputInertiaKgM2 = OutputInertiaKgM2, LoadTorqueNm = LoadTorqueNm };
}

/// <param name="Sleeve">A public type, whose keys are promised already.</param>
internal sealed record StoredDriveline(
    IReadOnlyList<StoredJoint> Joints,
    double? InputZeroDeg = null,
    double? StiffnessNmPerRad = null,
    SleeveSettings? Sleeve = null,
    double DampingRatio = 0.02,
    double BacklashDeg = 0)
{
    public static StoredDriveline Of(DrivelineSettings driveline) => new(
        [.. driveline.Joints.Select(StoredJoint.Of)],
        driveline.InputZeroDeg,
        driveline.StiffnessNmPerRad,
        driveline.Sleeve,
        driveline.DampingRatio,
        driveline.BacklashDeg);

    public DrivelineSettings ToSettings() => new()
    {
        Joints = [.. Joints.Select(joint => joint.ToSettings())],
        InputZeroDeg = InputZeroDeg,
        StiffnessNmPerRad = StiffnessNmPerRad,
        Sleeve = Sleeve,
        DampingRatio = DampingRatio,
        BacklashDeg = BacklashDeg,
    };
}

internal sealed record StoredJoint(
    double AngleDeg,
    double PhaseDeg = 0,
    double PlaneDeg = 0,
    double InputTrunnionDeg = 90,
    double OutputTrunnionDeg = 90,
    double CrossErrorDeg = 0)
{
    public static StoredJoint Of(JointSettings joint) =>
        new(joint.AngleDeg, joint.PhaseDeg, joint.PlaneDeg, joint.InputTrunnionDeg, joint.OutputTrunnionDeg, joint.CrossErrorDeg);

    public JointSettings ToSettings() => new()
    {
        AngleDeg = AngleDeg,
        PhaseDeg = PhaseDeg,
        PlaneDeg = PlaneDeg,
        InputTrunnionDeg = InputTrunnionDeg,
        OutputTrunnionDeg = OutputTrunnionDeg,
        CrossErrorDeg = CrossErrorDeg,
    };
}

internal sealed record StoredChannels(StoredEncoder Input, StoredEncoder Output);

internal sealed record StoredEncoder(
    long CountsPerRev,
    long? Wrap = null,
    bool Reverse = false,
    bool KeepsZero = false,
    double GearRatio = 1,
    double DelayUs = 0)
{
    public static StoredEncoder Of(EncoderSettings encoder) => new(
        encoder.CountsPerRev,
        encoder.Wrap,
        encoder.Reverse,
        encoder.KeepsZero,
        encoder.GearRatio,
        encoder.DelayUs);

    public EncoderSettings ToSettings() => new()
    {
        CountsPerRev = CountsPerRev,
        Wrap = Wrap,
        Reverse = Reverse,
        KeepsZero = KeepsZero,
        GearRatio = GearRatio,
        DelayUs = DelayUs,
    };
}

internal sealed record StoredDevice(
    string? Port = null, Protocol Protocol = Protocol.Text, Preset? Preset = null, IReadOnlyList<StoredDevice>? Units = null)
{
    public DeviceSettings ToSettings() => new()
    {
        Port = Port,
        Protocol = Protocol,
        Preset = Preset,
        Units = Units?.Select(unit => new UnitSettings { Preset = unit.Preset }).ToArray(),
    };
}

internal sealed record StoredAnalysis(
    double? BandwidthHz = null,
    double GeometryToleranceDeg = 0.25,
    double? EncoderAccuracyDeg = null,
    string? Calibration = null,
    double? HighestSpeedRpm = null)
{
    public static StoredAnalysis Of(AnalysisSettings analysis) => new(
        analysis.BandwidthHz,
        analysis.GeometryToleranceDeg,
        analysis.EncoderAccuracyDeg,
        analysis.Calibration,
        analysis.HighestSpeedRpm);

    public AnalysisSettings ToSettings() => new()
    {
        BandwidthHz = BandwidthHz,
        GeometryToleranceDeg = GeometryToleranceDeg,
        EncoderAccuracyDeg = EncoderAccuracyDeg,
        Calibration = Calibration,
        HighestSpeedRpm = HighestSpeedRpm,
    };
}

internal sealed record StoredAlarms(
    double? OutputEpsilon = null,
    double? IntermediateEpsilon = null,
    double? TorqueAmplitudeNm = null,
    double? EpsilonResidual = null,
    double? SpeedRpm = null,
    double Hysteresis = 0.1)
{
    public static StoredAlarms Of(AlarmSettings alarms) => new(
        alarms.OutputEpsilon,
        alarms.IntermediateEpsilon,
        alarms.TorqueAmplitudeNm,
        alarms.EpsilonResidual,
        alarms.SpeedRpm,
        alarms.Hysteresis);

    public AlarmSettings ToSettings() => new()
    {
        OutputEpsilon = OutputEpsilon,
        IntermediateEpsilon = IntermediateEpsilon,
        TorqueAmplitudeNm = TorqueAmplitudeNm,
        EpsilonResidual = EpsilonResidual,
        SpeedRpm = SpeedRpm,
        Hysteresis = Hysteresis,
    };
}

/// <param name="Url">With no login in it. Null where the run fed no server.</param>
internal sealed record StoredInflux(string? Url = null, double SampleRateHz = 1000);
