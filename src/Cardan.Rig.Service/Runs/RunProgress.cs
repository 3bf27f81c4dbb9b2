using System.Globalization;
using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Runs;

/// <summary>What changes while and after a run is recorded: the <c>run</c> table, in any format.</summary>
/// <param name="ResultsBy">The version of the program that derived the stored results.</param>
/// <param name="QueuedUntil">The time up to which motion has been queued or noted for InfluxDB.</param>
/// <param name="Warnings">What was wrong with the log that the run was imported from.</param>
internal sealed record RunProgress(
    RunInfo Info, AnalysisSummary? Summary, string ResultsBy, double? QueuedUntil, IReadOnlyList<string> Warnings, Correction? Correction)
{
    /// <summary>How far the shafts had been counted when the run began.</summary>
    public Bookmark? Start { get; private init; }

    /// <param name="info">What the set-up says of the run.</param>
    /// <param name="locked">Whether a writer has the run.</param>
    public static RunProgress Read(RunDatabase database, RunInfo info, bool locked) =>
        database.Query("SELECT * FROM run", row => Read(new Row(row), info, locked)).FirstOrDefault() ?? throw new IOException();

    private static RunProgress Read(Row row, RunInfo info, bool locked)
    {
        var summary = row.Json<AnalysisSummary>("summary");
        if (summary is { Findings.Count: 0, Warnings.Count: > 0 })
        {
            // Version 1.0 gave its warnings no codes.
            summary = summary with { Findings = [.. summary.Warnings.Select(text => new AnalysisFinding("log", text))] };
        }

        var correction = row.Text("corrected_at") is { } madeAt
            ? new Correction(
                DateTimeOffset.Parse(madeAt, CultureInfo.InvariantCulture),
                StoredSetup.Read(row.Text("corrected_configuration") ?? "") with
                {
                    Calibration = row.Json<Calibration>("corrected_calibration"),
                })
            : null;
        info = info.With(summary) with
        {
            Name = row.Text("name") ?? "",
            Notes = row.Text("notes") ?? "",
            State = row.Text("state") switch
            {
                "complete" => RunState.Complete,
                "recording" when locked => RunState.Recording,
                _ => RunState.Interrupted,
            },
            Problem = row.Text("problem"),
            Duration = row.Number("duration_s") ?? throw new FormatException(),
            Samples = (long)(row.Number("samples") ?? throw new FormatException()),
            Revolutions = (long)(row.Number("revolutions") ?? 0),
            ResultsComplete = row.Number("results_complete") == 1,
            Tags = row.Json<string[]>("tags") ?? [],
            Pinned = row.Number("pinned") == 1,
            Continues = row.Text("continues"),
            CorrectedAt = correction?.MadeAt,
            AnglesDeg = correction is null ? info.AnglesDeg : RunInfo.AnglesOf(correction.Configuration),
        };
        var resultsBy = row.Text("results_by") ?? info.SoftwareVersion;
        return new(info, summary, resultsBy, row.Number("queued_until_s"), row.Json<string[]>("warnings") ?? [], correction)
        {
            Start = row.Json<Bookmark>("start_bookmark"),
        };
    }

    /// <summary>Reads by name. A column that an older format lacks is null.</summary>
    private sealed class Row(SqliteDataReader row)
    {
        private readonly string[] _names = [.. Enumerable.Range(0, row.FieldCount).Select(row.GetName)];

        public string? Text(string name) => Find(name) is { } column ? row.GetString(column) : null;

        public double? Number(string name) => Find(name) is { } column ? row.GetDouble(column) : null;

        public T? Json<T>(string name) => Text(name) is { } text ? JsonSerializer.Deserialize<T>(text, JsonFormat.Compact) : default;

        private int? Find(string name) => Array.IndexOf(_names, name) is >= 0 and var column && !row.IsDBNull(column) ? column : null;
    }
}
