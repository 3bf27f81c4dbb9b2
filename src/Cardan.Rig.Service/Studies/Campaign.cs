using Cardan.Core;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Studies;

/// <summary>Runs at several angles and speeds, as one table, two plots and one report.</summary>
internal sealed class Campaign
{
    private readonly CampaignPoint[] _points;
    private readonly CampaignPlots _plots;

    /// <param name="targets">The speed that each run was meant to have, by its id, where a plan says so.</param>
    /// <exception cref="BadInputException">An id is unknown, or no run has ω and ε.</exception>
    public Campaign(string title, RunStore store, IEnumerable<string> ids, IReadOnlyDictionary<string, double>? targets = null)
    {
        List<CampaignPoint> points = [];
        List<string> warnings = [];
        foreach (var id in ids.Distinct())
        {
            using var run = store.Open(id);
            if (run.Summary is { Typical: { } peaks, MeanSpeedRpm: not 0 } summary)
            {
                points.Add(new(run.Info, run.Configuration, summary, peaks));
                warnings.AddRange(RunTable.Doubts(run, summary).Select(doubt => $"{points[^1].Name} {doubt}."));
            }
            else
            {
                warnings.Add($"Run {run.Info.Id} is left out: it has no ω and ε.");
            }
        }

        if (points.Count == 0)
        {
            throw new BadInputException("None of these runs has ω and ε, so there is nothing to plot.");
        }

        if (points.Count(point => point.Run.Simulated) is > 0 and var simulated)
        {
            var which = simulated == points.Count ? "These" : "Some of these";
            warnings.Insert(0, $"{which} runs are of the simulated bench. They are not measurements.");
        }

        Title = title;
        Warnings = warnings;
        _plots = new(points, targets ?? new Dictionary<string, double>());
        _points = [.. points.OrderBy(_plots.AngleOf).ThenBy(point => point.SpeedRpm)];
    }

    public string Title { get; }

    public IReadOnlyList<string> Warnings { get; }

    public string Note => _plots.Note;

    public IReadOnlyList<Plot> Plots => [.. _plots.All()];

    /// <summary>The run of each row of <see cref="Table"/>.</summary>
    public IReadOnlyList<string> RunIds => [.. _points.Select(point => point.Run.Id)];

    public TextTable Table => new(
        [
            "γ, °", "n, rpm", "peak ε, rad/s²", "theory", .. HasTorque ? ["I·ε, N·m", "theory"] : Array.Empty<string>(),
            "equivalent angle", "verdict",
        ],
        [.. _points.Select(Row)]);

    private bool HasTorque => _points.Any(point => point.Inertia > 0);

    public StudyDocument Document() => new(
        Title,
        $"{Count(_points.Length, "run")}, {_points.Min(point => point.Run.StartedAt):yyyy-MM-dd}",
        [
            new("Results") { Table = Table },
            new("Against angle") { Note = Note, Plots = Plots },
            new("Set-up of the first point")
            {
                Facts = [.. RunSetupText.Facts(_points[0].Configuration).Select(fact => (fact.Label, fact.Value))],
            },
            new("Runs")
            {
                Table = new(
                    ["run", "name", "geometry", "findings"],
                    _points.Select(point => new[]
                    {
                        point.Run.Id + (point.Run.CorrectedAt is null ? "" : ", corrected"),
                        point.Run.Name,
                        RunSetupText.Geometry(point.Configuration.Driveline),
                        string.Join(" ", point.Summary.Causes.Select(cause => cause.Text).Concat(point.Summary.Warnings)),
                    }),
                    TextColumns: 4),
            },
        ],
        Warnings);

    /// <summary>One row a run, unrounded, with the column names of a sweep.</summary>
    public void WriteCsv(Stream stream)
    {
        Column[] numbers = [.. Numbers(_points[0]).Select(number => new Column(number.Name, CellKind.Measured))];
        var table = new CsvTableWriter(stream, [new("run", CellKind.Text), .. numbers, new("verdict", CellKind.Text)]);
        foreach (var point in _points)
        {
            table.Add(point.Run.Id);
            foreach (var number in Numbers(point))
            {
                table.Add(number.Value);
            }

            table.Add(point.Summary.Verdict.ToString().ToLowerInvariant());
        }

        table.Complete();
    }

    private IEnumerable<(string Name, double? Value)> Numbers(CampaignPoint point)
    {
        var (peaks, angle) = (point.Peaks, point.Summary.EquivalentAngleDeg);
        double? Torque(double value) => point.Inertia > 0 ? value : null;
        return
        [
            .. Enumerable.Range(0, _points.Max(each => each.Joints.Count))
                .Select(n => (StudyColumns.OfJoint("angle", n + 1), point.Joints.ElementAtOrDefault(n)?.AngleDeg)),
            (StudyColumns.Speed, point.SpeedRpm),
            (StudyColumns.EpsilonPeak, peaks.Measured.EpsilonPeak),
            ($"uncertainty_{StudyColumns.EpsilonPeak}", point.EpsilonUncertainty),
            (StudyColumns.Theory(StudyColumns.EpsilonPeak), peaks.Theory.EpsilonPeak),
            (StudyColumns.TorqueAmplitude, Torque(peaks.Measured.TorqueAmplitudeNm)),
            ($"uncertainty_{StudyColumns.TorqueAmplitude}", Torque(point.Inertia * point.EpsilonUncertainty)),
            (StudyColumns.Theory(StudyColumns.TorqueAmplitude), Torque(peaks.Theory.TorqueAmplitudeNm)),
            (StudyColumns.EquivalentAngle, angle?.Value),
            ($"uncertainty_{StudyColumns.EquivalentAngle}", angle?.Uncertainty),
            (StudyColumns.Theory(StudyColumns.EquivalentAngle), angle?.Theory),
        ];
    }

    private string[] Row(CampaignPoint point)
    {
        static string[] Beside(double measured, double error, double theory) =>
            WithError(measured, error) is var (value, bar) ? [$"{value} ± {bar}", Fixed(theory, DecimalsFor(error))] : [];

        var (peaks, error) = (point.Peaks, point.EpsilonUncertainty);
        string[] torque = point.Inertia > 0
            ? Beside(peaks.Measured.TorqueAmplitudeNm, point.Inertia * error, peaks.Theory.TorqueAmplitudeNm)
            : [Unknown, Unknown];
        return
        [
            string.Join(", ", point.Joints.Select(joint => joint.AngleDeg)),
            Digits(point.SpeedRpm),
            .. Beside(peaks.Measured.EpsilonPeak, error, peaks.Theory.EpsilonPeak),
            .. HasTorque ? torque : [],
            Angle(point.Summary.EquivalentAngleDeg),
            Verdict(point.Summary.Verdict).Text + (point.Run.CorrectedAt is null ? "" : ", corrected"),
        ];
    }
}
