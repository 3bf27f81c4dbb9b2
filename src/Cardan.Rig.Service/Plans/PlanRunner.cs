using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Plans;

internal enum PlanStage
{
    /// <summary>Waits for the user to say that the joint is at its angle.</summary>
    Angle,

    /// <summary>Waits for the speed to be steady at its target.</summary>
    Speed,
    Recording,
    Stopped,
}

internal enum PlanCommand
{
    None,

    /// <summary>The angle is set; or, record at whatever speed there is.</summary>
    Proceed,
    Skip,
    Stop,
}

/// <param name="Point">Its place in the plan, from 0.</param>
/// <param name="Problem">Why the last attempt was not kept.</param>
internal sealed record PlanProgress(string PlanId, int Point, PlanStage Stage, string? Problem = null);

/// <summary>Takes the bench through one plan at a time. It runs in the service, so a closed browser does not lose a point.</summary>
internal sealed class PlanRunner(LiveBench bench, RunStore store, PlanStore plans, IHostApplicationLifetime lifetime)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    private readonly Lock _lock = new();
    private volatile PlanProgress? _progress;
    private PlanCommand _command;

    public PlanProgress? Progress => _progress;

    public bool IsRunning => _progress is { Stage: not PlanStage.Stopped };

    /// <param name="only">One point to measure again. Null takes all that have no run.</param>
    /// <exception cref="BadInputException">A plan is running, or there is nothing to measure.</exception>
    public void Start(TestPlan plan, int? only = null)
    {
        int[] points = [.. Enumerable.Range(0, plan.Points.Count).Where(n => only is null ? !IsMeasured(plan.Points[n]) : n == only)];
        lock (_lock)
        {
            if (IsRunning || points.Length == 0)
            {
                throw new BadInputException(IsRunning ? "A plan is running. Stop it first." : "The plan has no such point to measure.");
            }

            plans.Save(plan);
            _command = PlanCommand.None;
            _progress = new(plan.Id, points[0], PlanStage.Angle);
        }

        _ = Task.Run(() => RunAsync(plan, points));
    }

    /// <summary>A command is for the prompt that the user saw, so a double click cannot confirm the next angle too.</summary>
    public void Tell(PlanCommand command, int point, PlanStage stage)
    {
        lock (_lock)
        {
            if (command == PlanCommand.Stop || (_progress?.Point == point && _progress.Stage == stage))
            {
                _command = command;
            }
        }
    }

    public bool Runs(string planId) => _progress is { Stage: not PlanStage.Stopped } progress && progress.PlanId == planId;

    public bool IsMeasured(PlanPoint point) => point.RunId is { } id && store.Has(id);

    private async Task RunAsync(TestPlan plan, int[] points)
    {
        string? problem = null;
        try
        {
            await bench.StopRunAsync();
            double? angleSet = null;
            foreach (var n in points)
            {
                var point = plan.Points[n];
                (var id, angleSet) = await MeasureAsync(plan, n, angleSet);
                if (id is not null)
                {
                    plan = plan with { Points = [.. plan.Points.Select((each, k) => k == n ? point with { RunId = id } : each)] };
                    plans.Save(plan);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The user or the service stopped it.
        }
        catch (Exception error)
        {
            // Nobody awaits this task, so the page is the only place where a failure can show.
            problem = error.Message;
        }
        finally
        {
            _progress = _progress! with { Stage = PlanStage.Stopped, Problem = problem };
        }
    }

    /// <summary>Gives the run, unless the point was skipped, and the angle that the joint is now known to have.</summary>
    private async Task<(string? RunId, double? AngleSet)> MeasureAsync(TestPlan plan, int n, double? angleSet)
    {
        var point = plan.Points[n];
        for (string? problem = null; ; angleSet = null)
        {
            if (angleSet != point.AngleDeg && await WaitAsync(new(plan.Id, n, PlanStage.Angle, problem), () => false) == PlanCommand.Skip)
            {
                // The user may have moved the joint before skipping.
                return (null, null);
            }

            var driveline = bench.NextDriveline = plan.Bend(bench.NextDriveline, point.AngleDeg);
            Steer(driveline.ToDriveline(), point.SpeedRpm);
            var watch = new SpeedWatch(point.SpeedRpm, plan.SpeedTolerance);
            var command = await WaitAsync(new(plan.Id, n, PlanStage.Speed), () => watch.IsSteady(bench.Status().SpeedRpm));
            if (command == PlanCommand.Skip)
            {
                return (null, point.AngleDeg);
            }

            var run = await bench.StartRunAsync(new RunRequest
            {
                Name = point.Name,
                // A comma separates tags where they are typed.
                Tags = [plan.Name.Replace(',', ';')],
                Driveline = driveline,
                Seconds = plan.Seconds,
            });
            await RecordAsync(new(plan.Id, n, PlanStage.Recording), run.Id);
            problem = FaultOf(run.Id, plan, forced: command == PlanCommand.Proceed);
            if (problem is null)
            {
                return (run.Id, point.AngleDeg);
            }

            store.Describe(run.Id, null, $"Not used in {plan.Name}. {problem}", tags: []);
        }
    }

    private async Task RecordAsync(PlanProgress progress, string id)
    {
        try
        {
            while (await WaitAsync(progress, () => bench.Status().Run?.Id != id) != PlanCommand.None)
            {
                // Only Stop ends a recording.
            }

            await store.WaitForEndAsync(id, lifetime.ApplicationStopping);
        }
        catch (OperationCanceledException) when (!lifetime.ApplicationStopping.IsCancellationRequested)
        {
            await bench.StopRunAsync();
            store.Describe(id, null, "Its plan was stopped before this point was done.", tags: []);
            throw;
        }
    }

    private string? FaultOf(string id, TestPlan plan, bool forced)
    {
        // The first and last samples lie a little inside the run's time.
        const double WholeShare = 0.9;
        using var run = store.Open(id);
        if (run.Info.Duration < WholeShare * plan.Seconds)
        {
            return $"The run ended after {run.Info.Duration:F1} of {plan.Seconds} s. {run.Info.Problem}".TrimEnd();
        }

        if (run.Summary?.Typical is null)
        {
            return $"The run gave no ω and ε. {run.Summary?.Reason}".TrimEnd();
        }

        return !forced && RunTable.UnsteadySpeed(run) is var (low, high)
            ? $"The speed went from {low:F0} to {high:F0} rpm during the run."
            : null;
    }

    // The simulated bench has nobody to move its joint and its throttle.
    private void Steer(Driveline geometry, double rpm)
    {
        if (bench.Simulator is { } simulator)
        {
            simulator.Geometry = geometry;
            simulator.SpeedRpm = rpm;
        }
    }

    /// <summary>Until the condition holds, which gives no command, or the user gives one.</summary>
    private async Task<PlanCommand> WaitAsync(PlanProgress progress, Func<bool> holds)
    {
        while (true)
        {
            lock (_lock)
            {
                var command = _command == PlanCommand.Stop || _progress == progress ? _command : PlanCommand.None;
                _command = PlanCommand.None;
                _progress = progress;
                if (command != PlanCommand.None)
                {
                    return command == PlanCommand.Stop ? throw new OperationCanceledException() : command;
                }
            }

            if (holds())
            {
                return PlanCommand.None;
            }

            await Task.Delay(Poll, lifetime.ApplicationStopping);
        }
    }
}
