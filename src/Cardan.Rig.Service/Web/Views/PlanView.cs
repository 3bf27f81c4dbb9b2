using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Plans;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>A plan's line in the list.</summary>
internal sealed record PlanRow(string Id, string Name, string State, bool Running)
{
    public static PlanRow Of(TestPlan plan, PlanRunner runner) => new(
        plan.Id,
        plan.Name,
        $"{(runner.Runs(plan.Id) ? "Running: " : "")}{plan.Points.Count(runner.IsMeasured)} of {Count(plan.Points.Count, "point")}",
        runner.Runs(plan.Id));
}

/// <param name="State"><c>measured</c>, <c>current</c> or <c>open</c>.</param>
internal sealed record PlanCell(int Point, string State, string Label);

internal sealed record SpeedRow(string Speed, IReadOnlyList<PlanCell> Cells);

/// <summary>A plan's points, and what the user should do next.</summary>
internal sealed record PlanView(
    string Name,
    PlanStage Stage,
    int Point,
    string Prompt,
    string Detail,
    string? Problem,
    bool Complete,
    IReadOnlyList<string> Angles,
    IReadOnlyList<SpeedRow> Rows,
    IReadOnlyList<string> RunIds)
{
    public static PlanView Of(TestPlan plan, PlanRunner runner, BenchStatus bench)
    {
        var progress = runner.Progress is { } latest && latest.PlanId == plan.Id ? latest : new(plan.Id, 0, PlanStage.Stopped);
        string[] runs = [.. plan.Points.Where(runner.IsMeasured).Select(point => point.RunId!)];
        PlanCell Cell((int Index, PlanPoint Item) point) => new(
            point.Index,
            progress.Stage != PlanStage.Stopped && progress.Point == point.Index ? "current"
                : runner.IsMeasured(point.Item) ? "measured" : "open",
            point.Item.Name);

        var (prompt, detail) = PromptOf(plan, progress, bench, runs.Length);
        return new(
            plan.Name,
            progress.Stage,
            progress.Point,
            prompt,
            detail,
            progress.Problem,
            runs.Length == plan.Points.Count,
            [.. plan.Points.Select(point => $"{point.AngleDeg}°").Distinct()],
            [.. plan.Points.Index().GroupBy(point => point.Item.SpeedRpm)
                .Select(row => new SpeedRow($"{row.Key} rpm", [.. row.Select(Cell)]))],
            runs);
    }

    private static (string Prompt, string Detail) PromptOf(TestPlan plan, PlanProgress progress, BenchStatus bench, int measured)
    {
        var point = plan.Points[progress.Point];
        var joint = plan.Joint == 0 ? "every joint" : $"joint {plan.Joint}";
        var speed = bench.SpeedRpm is { } rpm ? $"Now {Digits(Math.Abs(rpm))} rpm." : "The input's encoder sends nothing.";
        var simulated = bench.Simulated ? " The simulated bench sets itself." : "";
        var (low, high) = (point.SpeedRpm * (1 - plan.SpeedTolerance), point.SpeedRpm * (1 + plan.SpeedTolerance));
        return progress.Stage switch
        {
            PlanStage.Angle => ($"Stop the motor, and set {joint} to {point.AngleDeg}°", speed + simulated),
            PlanStage.Speed => (
                $"Bring the motor to {point.SpeedRpm} rpm",
                $"{speed} Recording starts when it is steady between {Digits(low, 3)} and {Digits(high, 3)}.{simulated}"),
            PlanStage.Recording =>
                ("Recording: hold the speed", $"{Fixed(Math.Min(bench.Time, plan.Seconds), 0)} of {plan.Seconds} s. {speed}"),
            _ => (
                measured == plan.Points.Count ? "Every point is measured" : $"{measured} of {Count(plan.Points.Count, "point")} measured",
                "Press a point to measure it on its own, or again."),
        };
    }
}
