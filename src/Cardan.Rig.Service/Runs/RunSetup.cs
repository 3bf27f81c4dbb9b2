using System.Globalization;
using System.IO.Hashing;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>What is fixed when a run starts: the <c>setup</c> table.</summary>
internal sealed record RunSetup(DateTimeOffset StartedAt, RigConfiguration Configuration, IReadOnlyList<Source> Sources)
{
    public static string ThisSoftware { get; } =
        typeof(RunSetup).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string Software { get; private init; } = ThisSoftware;

    public bool Imported => Sources.Any(source => source.Clock == ClockKind.Logged);

    /// <summary>False where the stored text no longer matches its checksum.</summary>
    public bool Intact { get; private init; } = true;

    /// <summary>What the recording program is now known to have stored wrongly, or null.</summary>
    public string? KnownFault => KnownFaults.Of(Software, Configuration.Devices);

    public static RunSetup Read(RunDatabase database) => database.Query(
        "SELECT started_at, software, configuration, calibration, sources, checksum FROM setup",
        row =>
        {
            var (configuration, calibration, sources) = (row.GetString(2), row.GetString(3), row.GetString(4));
            var stored = StoredSetup.Read(configuration) with
            {
                Calibration = calibration == "null" ? null : JsonSerializer.Deserialize<Calibration>(calibration, JsonFormat.Compact),
            };
            var startedAt = DateTimeOffset.Parse(row.GetString(0), CultureInfo.InvariantCulture);
            return new RunSetup(startedAt, stored, JsonSerializer.Deserialize<Source[]>(sources, JsonFormat.Compact)!)
            {
                Software = row.GetString(1),
                Intact = row.GetInt64(5) == Checksum(configuration, calibration, sources),
            };
        }).FirstOrDefault() ?? throw new IOException($"{database.FilePath}: the file is damaged.");

    public void Write(RunDatabase database)
    {
        var configuration = StoredSetup.Write(Configuration);
        var calibration = JsonSerializer.Serialize(Configuration.Calibration, JsonFormat.Compact);
        var sources = JsonSerializer.Serialize(Sources, JsonFormat.Compact);
        database.Execute(
            "INSERT INTO setup VALUES ($1, $2, $3, $4, $5, $6)",
            StartedAt.ToString("O"), Software, configuration, calibration, sources, Checksum(configuration, calibration, sources));
    }

    public RunInfo Describe(string id) => new()
    {
        Id = id,
        Rig = Configuration.Rig.Name,
        StartedAt = StartedAt,
        AnglesDeg = RunInfo.AnglesOf(Configuration),
        Imported = Imported,
        Simulated = Configuration.Simulated,
        SoftwareVersion = Software,
    };

    private static long Checksum(params string[] texts) => Crc32.HashToUInt32(Encoding.UTF8.GetBytes(string.Concat(texts)));
}
