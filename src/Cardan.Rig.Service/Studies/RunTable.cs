using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Studies;

/// <summary>Stored runs as a table, one row a run: its geometry and speed, and its measured amplitudes beside the model's.</summary>
internal static class RunTable
{
    private const int HighestOrder = 4;
    private const int SpeedProbes = 12;
    private const double SteadySpeed = 0.05;

    private static readonly (string Name, Func<AnalysisSummary, (double? Measured, double? Theory)> Values)[] Amplitudes =
    [
        (StudyColumns.EpsilonPeak, summary => Peaks(summary, peaks => peaks.EpsilonPeak)),
        (StudyColumns.TorqueAmplitude, summary =>
            summary.Typical?.Measured.TorqueAmplitudeNm > 0 ? Peaks(summary, peaks => peaks.TorqueAmplitudeNm) : (null, null)),
        (StudyColumns.NonUniformity, summary =>
            Peaks(summary, peaks => (peaks.OmegaMax - peaks.OmegaMin) / Math.Abs(Units.Omega(summary.MeanSpeedRpm)))),
        (StudyColumns.EquivalentAngle, summary => (summary.EquivalentAngleDeg?.Value, summary.EquivalentAngleDeg?.Theory)),
        .. Enumerable.Range(1, HighestOrder).Select(order => (StudyColumns.Order(order), OrderOf(order))),
    ];

    /// <summary>The measured columns, which a user may pick as the response.</summary>
    public static IReadOnlyList<string> Results { get; } = [.. Amplitudes.Select(amplitude => amplitude.Name)];

    /// <exception cref="BadInputException">An id is unknown, or no run has results.</exception>
    public static StudyData Of(RunStore store, IEnumerable<string> ids) => Of(store, ids, []);

    /// <summary>Every run that can be opened.</summary>
    public static StudyData OfAll(RunStore store)
    {
        var runs = store.List().ToLookup(run => run.State != RunState.Unreadable);
        return Of(
            store,
            runs[true].Select(run => run.Id).Reverse(),
            [.. runs[false].Select(run => $"The run {run.Id} is left out. {run.Problem}")]);
    }

    private static StudyData Of(RunStore store, IEnumerable<string> ids, List<string> warnings)
    {
        List<Row> rows = [];
        foreach (var id in ids.Distinct())
        {
            using var run = store.Open(id);
            var name = $"run {run.Info.Id}";
            if (run.Summary is not { Revolutions: > 0 } summary)
            {
                warnings.Add($"The {name} is left out: it has no whole revolution.");
            }
            else if (!rows.Exists(row => row.Info.Id == run.Info.Id))
            {
                rows.Add(new(name, run.Info, run.Configuration.ToSetup().Driveline.Joints, summary));
                warnings.AddRange(Doubts(run, summary).Select(doubt => $"The {name} {doubt}."));
            }
        }

        if (rows.Count == 0)
        {
            throw new BadInputException(
                "There is no run with results to regress. 'cardan runs' lists the runs that this configuration finds.");
        }

        if (rows.DistinctBy(row => row.Info.Simulated).Count() > 1)
        {
            warnings.Add("These runs mix the simulated bench with a real one.");
        }

        rows = [.. rows.OrderBy(row => row.Info.StartedAt)];
        return new($"{rows.Count} runs", new NumberTable([.. Columns(rows)], row => rows[row].Name), warnings);
    }

    private static IEnumerable<(string, double[])> Columns(List<Row> rows)
    {
        // A run that lacks a joint has a straight, ideal one there.
        var geometry = Enumerable.Range(0, rows.Max(row => row.Joints.Count))
            .SelectMany(n => StudyColumns.Geometry([.. rows.Select(row => row.Joints.ElementAtOrDefault(n) ?? new Joint(0))], n + 1));
        foreach (var column in geometry)
        {
            yield return column;
        }

        yield return (StudyColumns.Speed, [.. rows.Select(row => Math.Abs(row.Summary.MeanSpeedRpm))]);
        foreach (var (name, values) in Amplitudes)
        {
            yield return (name, [.. rows.Select(row => values(row.Summary).Measured ?? double.NaN)]);
            yield return (StudyColumns.Theory(name), [.. rows.Select(row => values(row.Summary).Theory ?? double.NaN)]);
        }
    }

    /// <summary>The lowest and highest speed of a run, where they are too far apart for it to stand for one speed.</summary>
    public static (double Low, double High)? UnsteadySpeed(RunReader run)
    {
        var slice = run.Info.Duration / SpeedProbes;
        var speeds = Enumerable.Range(0, SpeedProbes)
            .SelectMany(n => run.Revolutions(new TimeRange(n * slice, (n + 1) * slice)).Take(1))
            .Select(revolution => revolution.SpeedRpm)
            .DefaultIfEmpty()
            .ToArray();
        return speeds.Max() - speeds.Min() > SteadySpeed * speeds.Max(Math.Abs) ? (speeds.Min(), speeds.Max()) : null;
    }

    /// <summary>One row stands for one setting, so anything that moved during the run makes its row an average of several.</summary>
    public static IEnumerable<string> Doubts(RunReader run, AnalysisSummary summary)
    {
        if (UnsteadySpeed(run) is var (low, high))
        {
            yield return $"ran at {low:F0} to {high:F0} rpm, so its mean speed does not stand for its peaks";
        }

        if (run.Sources.SelectMany(source => source.Channels).Any(channel => channel.Quantity == Quantity.BreakAngle))
        {
            yield return "measured a break angle, but its row has the configured one";
        }

        if (run.Info.State == RunState.Recording)
        {
            yield return "is still being recorded, so its row will change";
        }

        if (run.Correction is not null)
        {
            yield return "has a corrected set-up, which its row follows";
        }

        if (run.Damage is [var damage, ..])
        {
            yield return $"is damaged: {damage.TrimEnd('.')}";
        }

        if (summary.Verdict == Verdict.Disagrees)
        {
            yield return "disagrees with its configured geometry, so the angles in its row may be wrong";
        }
    }

    private static (double?, double?) Peaks(AnalysisSummary summary, Func<ShaftPeaks, double> value) =>
        summary.Typical is { } typical ? (value(typical.Measured), value(typical.Theory)) : (null, null);

    private static Func<AnalysisSummary, (double?, double?)> OrderOf(int order) => summary =>
        summary.Orders.FirstOrDefault(each => each.Order == order) is { } found ? (found.MeasuredRad, found.TheoryRad) : (null, null);

    private sealed record Row(string Name, RunInfo Info, IReadOnlyList<Joint> Joints, AnalysisSummary Summary);
}
