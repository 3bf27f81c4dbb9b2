using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>A set-up that was stored after the recording, and by which the run is analysed.</summary>
internal sealed record Correction(DateTimeOffset MadeAt, RigConfiguration Configuration)
{
    /// <summary>The bench's name, its devices and its server are facts of the recording, and stay.</summary>
    public static Correction Of(RigConfiguration recorded, RigConfiguration corrected, DateTimeOffset now) => new(
        now,
        corrected with { Rig = corrected.Rig with { Name = recorded.Rig.Name }, Devices = recorded.Devices, Influx = recorded.Influx });
}
