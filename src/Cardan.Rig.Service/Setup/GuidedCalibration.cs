using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Plans;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Setup;

/// <summary>A calibration that waits for the user to accept it.</summary>
internal sealed record CalibrationTrial(string RunId, TextTable Orders, IReadOnlyList<Finding> Cautions);

/// <summary>Records a run with the shaft straight, and makes it the bench's calibration. Only an accepted one stays in History.</summary>
internal sealed class GuidedCalibration(LiveBench bench, RunStore store, SetupDesk desk)
{
    // Enough for the noise to fall well under a count. Slower than 15 rpm, that takes longer than anyone waits.
    private const double Revolutions = 30;
    private const double ShortestSeconds = 5;
    private const double SlowestRpm = 15;

    private Trial? _trial;

    /// <exception cref="BadInputException">The shaft is not turning, or the run gives no calibration.</exception>
    public async Task<CalibrationTrial> MeasureAsync(CancellationToken cancel)
    {
        var rpm = Math.Abs(bench.Status().SpeedRpm ?? 0);
        if (rpm < SlowestRpm)
        {
            throw new BadInputException($"Start the motor first, at {SlowestRpm} rpm or more.");
        }

        Discard();
        var configured = bench.NextDriveline;
        var straight = configured with { Joints = [.. configured.Joints.Select(joint => joint with { AngleDeg = 0 })] };
        var seconds = Math.Max(ShortestSeconds, Revolutions * 60 / rpm);
        var run = await bench.StartRunAsync(
            new RunRequest { Name = "Calibration", Tags = ["calibration"], Driveline = straight, Seconds = seconds });
        bench.NextDriveline = configured;
        try
        {
            await store.WaitForEndAsync(run.Id, cancel);
            using var recorded = store.Open(run.Id);

            // With the configured geometry, a joint that was left at its angle is recognised and refused.
            var setup = (recorded.Configuration with { Driveline = configured, Calibration = null }).ToSetup();
            var analysis = recorded.Replay(setup, cancel: cancel);
            var calibration = analysis.Calibrate();
            _trial = new(run.Id, calibration);
            return new(
                run.Id,
                CalibrationText.Orders(calibration),
                [.. CalibrationText.Limits(calibration, setup, analysis.Summarize()).Select(text => new Finding(Tone.Warning, text))]);
        }
        catch (Exception error) when (error is BadInputException or OperationCanceledException)
        {
            if (bench.Status().Run?.Id == run.Id)
            {
                await bench.StopRunAsync();
            }

            store.Delete(run.Id);
            throw;
        }
    }

    /// <summary>Each calibration gets a file of its own, so that none is ever replaced.</summary>
    public async Task<SetupState> AcceptAsync(string runId)
    {
        var trial = _trial is { } waiting && waiting.RunId == runId
            ? waiting
            : throw new BadInputException("That calibration is no longer waiting. Measure again.");
        var name = $"calibration-{trial.RunId}.json";
        OutputFile.WriteText(Path.Combine(desk.Folder, name), JsonSerializer.Serialize(trial.Calibration, JsonFormat.Indented));
        var state = await desk.UseCalibrationAsync(name);
        _trial = null;
        store.Describe(trial.RunId, null, $"Gave {name}.", pinned: true);
        return state;
    }

    /// <summary>Forgets the one that is waiting, with its run unless somebody has pinned that.</summary>
    public void Discard()
    {
        if (Interlocked.Exchange(ref _trial, null) is { } trial && store.List(trial.RunId).Any(run => run.Id == trial.RunId && !run.Pinned))
        {
            store.Delete(trial.RunId);
        }
    }

    private sealed record Trial(string RunId, Calibration Calibration);
}
