using Cardan.Core.Comparison.Identification;
using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Sampling;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison;

/// <summary>
/// Compares two shaft encoders with the model, for live data, stored runs and logs alike: blocks in, results out, in bounded
/// memory, with no threads and no wall clock. Results do not depend on how the rows are cut into blocks. Not thread-safe.
/// </summary>
public sealed class BenchAnalysis
{
    private readonly Bench _bench;
    private readonly DamageLog _damage;
    private readonly TimeBase _timeBase;
    private readonly EncoderCorrection? _correction;
    private readonly Throttle _throttle;
    private readonly Comparator _comparator;
    private readonly ShaftSearch _shaft;
    private long _samples;
    private bool _complete;

    /// <summary>Prepares the analysis of one run.</summary>
    /// <exception cref="BadInputException">The sources lack a shaft, or give a channel twice.</exception>
    public BenchAnalysis(BenchSetup setup, IReadOnlyList<Source> sources, IAnalysisSink? sink = null)
    {
        var map = new ChannelMap(sources, setup.Driveline.Joints.Count);
        _bench = new(setup, map, () => _timeBase!);
        _damage = new((time, kind, text) => sink?.OnEvent(new(time, kind, text)));
        _comparator = new(_bench, sink);
        _shaft = new(_bench, _comparator.Excerpts, _comparator.Transforms);
        _correction = setup.Calibration is { Orders.Count: > 0 } calibration
            ? new(setup, calibration, map.ShaftsShareSource, _comparator)
            : null;
        _throttle = new(map.Width, _correction ?? (IRowStage)_comparator);
        _timeBase = new(
            sources,
            map,
            (setup.Input, _bench.InputResolution),
            (setup.Output, _bench.OutputResolution),
            [.. setup.Driveline.Joints.Select(joint => joint.BreakAngle)],
            _damage,
            _throttle);
    }

    /// <summary>The alarms that are raised now.</summary>
    public IReadOnlyList<Alarm> Alarms => _comparator.Alarms.Raised;

    /// <summary>
    /// The input's speed over the last quarter second or so, ahead of the filter's delay: 0 at standstill, null before any data.
    /// </summary>
    public double? CurrentSpeedRpm => _timeBase.CurrentOmega * Units.Rpm(1);

    /// <summary>The time of the first usable sample, once it is known.</summary>
    public double? FirstSampleTime => _comparator.FirstTime;

    /// <summary>How far the shafts have been counted, some dozens of rows behind those that were added. Null before any.</summary>
    public Bookmark? Bookmark => _timeBase.Bookmark;

    /// <summary>Goes on from another analysis's bookmark. Call it before any rows, and begin each shaft's at or next to its mark.</summary>
    /// <param name="logOrigin">For a log, the tick that is time 0. Null takes the first.</param>
    public void Resume(Bookmark bookmark, long? logOrigin = null) => _timeBase.Resume(bookmark, logOrigin);

    private bool Calibrated => _correction is { Applied: true, Refusal: null };

    /// <summary>Takes the next rows of one source. Sources may run up to a second ahead of each other.</summary>
    public void Add(int source, SampleBlock block)
    {
        _samples += source == _bench.Map.Output.Source ? block.Count : 0;
        _complete = false;
        _throttle.Allow(block.Count);
        _timeBase.Add(source, block);
    }

    /// <summary>Ends the data, and gives out what was waiting for later samples.</summary>
    public void Complete()
    {
        _timeBase.Complete();
        _complete = true;
    }

    /// <summary>The result over everything so far.</summary>
    public AnalysisSummary Summarize()
    {
        var evidence = WholeRun();
        return Summarize(evidence, _comparator.TrackOrders(evidence.Fit is null ? null : evidence.Orders?.Zero));
    }

    /// <summary>As <see cref="Summarize()"/>, with the speed, orders, peaks and verdict of the last few seconds alone.</summary>
    public AnalysisSummary SummarizeRecent() => Summarize(Recent(), null);

    /// <summary>The encoders' own error, taking the shaft to be straight. The set-up must have no calibration of its own.</summary>
    /// <exception cref="BadInputException">The run is too short, broken, miscounted, or plainly of a bent shaft.</exception>
    public Calibration Calibrate() =>
        _correction is null
            ? Calibrator.From(WholeRun())
            : throw new InvalidOperationException("A calibration has been taken out of this run.");

    /// <summary>Fits parts of the geometry to the orders so far, with the rest as it is set up.</summary>
    /// <param name="names">
    /// Each is <c>angle</c>, <c>phase</c>, <c>plane</c>, <c>input-trunnion</c>, <c>output-trunnion</c> or
    /// <c>cross-error</c>, and a joint's number.
    /// </param>
    /// <exception cref="BadInputException">A name is unknown, or the data cannot separate the set.</exception>
    public GeometryFit Fit(IReadOnlyList<string> names) => GeometryFitter.Fit(WholeRun(), names);

    private Evidence WholeRun()
    {
        var evidence = new Evidence(_bench, _comparator.Tally, _comparator.Arc, Calibrated)
        {
            Jumps = (_damage.Jumps, _damage.Slipped),
            Travel = _comparator.Travel,
        };
        return evidence is { Orders: { } orders, Arc: null, Twist.Walk: null }
            ? evidence.With(_shaft.Find(_comparator.Tally, orders, evidence.Accuracy, _complete))
            : evidence;
    }

    private Evidence Recent()
    {
        // A shaft that makes no revolutions has only its arc to go by.
        if (_comparator.Tally.Revolutions < RunTally.MinRevolutions)
        {
            return new(_bench, _comparator.Recent(), _comparator.Arc, Calibrated);
        }

        var recent = new Evidence(_bench, _comparator.Recent(), null, Calibrated);
        return recent.Orders is { } orders ? recent.With(WholeRun(), fit => _shaft.Recent(fit, orders, recent.Accuracy)) : recent;
    }

    private AnalysisSummary Summarize(Evidence evidence, OrderTracking? tracking)
    {
        var summary = new AnalysisSummary
        {
            Samples = _samples,
            Revolutions = _comparator.Tally.Revolutions,
            Duration = _comparator.Seconds,
            SampleRateHz = _comparator.Seconds > 0 ? (_comparator.Rows - 1) / _comparator.Seconds : 0,
            Timing = SensorFindings.TimingOf(_timeBase),
            Quality = new(_damage.LostSamples, _damage.Holes, _damage.HoleSeconds, _damage.Outliers, _damage.Jumps, _damage.Reboots),
            AlarmsRaised = _comparator.Alarms.TimesRaised,
            OrderTracking = tracking,
        };
        List<AnalysisFinding> findings = [.. SensorFindings.Of(_timeBase, _damage, _bench.Setup, evidence.HighestOmega)];
        if (_correction?.Refusal is { } why)
        {
            findings.Add(
                new(Codes.Calibration, $"The calibration was left out{(_correction.Applied ? " of part of the run" : "")}: {why}."));
        }

        if (_bench.Setup.InputZero is not null && _comparator.Zeros.Configured is null)
        {
            findings.Add(new(Codes.Zero, "The input lost its zero during the run, so from there on the zero is fitted."));
        }

        return Summarizer.Complete(summary.With(findings), evidence);
    }
}
