using System.Collections.Concurrent;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>A saved log or a stored run, with the configuration to analyse it by.</summary>
internal abstract class Recording(string path, RigConfiguration configuration) : IDisposable
{
    public string FilePath => path;

    public RigConfiguration Configuration => configuration;

    public abstract IReadOnlyList<Source> Sources { get; }

    /// <summary>What was wrong with the file, as far as it has been read.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <param name="name">A file, a run's id, or <c>latest</c>.</param>
    /// <param name="config">Null analyses a run as it was recorded.</param>
    public static Recording Open(string name, string? config, string? columns, bool withCalibration = true)
    {
        var configuration = ConfigurationFile.Load(config, withCalibration: false);
        var isRunFile = name.EndsWith(RunDatabase.Extension, StringComparison.OrdinalIgnoreCase);
        var isId = name.Equals(RunStore.Latest, StringComparison.OrdinalIgnoreCase) || name.All(c => char.IsAsciiDigit(c) || c == '-');
        RigConfiguration Typed() => withCalibration ? ConfigurationFile.WithCalibration(configuration) : configuration;

        if (!isRunFile && (File.Exists(name) || !(isId || new RunStore(configuration.Storage.Directory).Has(name))))
        {
            return configuration.FilePath is null && File.Exists(name)
                ? throw new BadInputException(
                    $"{name} is a log, which does not hold the geometry or the encoders' counts. Give --config; " +
                    "'cardan init' writes one to fill in.")
                : new Log(name, Typed(), LogReader.Open(name, columns?.Split(',', StringSplitOptions.TrimEntries)));
        }

        if (columns is not null)
        {
            throw new BadInputException($"--columns is for logs, and '{name}' is a stored run, whose channels have their names.");
        }

        var typed = config is null ? null : Typed();
        var path = isRunFile ? name : new RunStore(configuration.Storage.Directory).PathOf(name);
        var run = RunReader.Open(path);
        return new Run(path, typed ?? (withCalibration ? run.Configuration : run.Configuration with { Calibration = null }), run);
    }

    /// <summary>Feeds all of it to an analysis, and completes that.</summary>
    /// <param name="progress">Takes the fraction done.</param>
    public abstract void Feed(BenchAnalysis analysis, Action<double> progress);

    public abstract void Dispose();

    private sealed class Run(string path, RigConfiguration configuration, RunReader run) : Recording(path, configuration)
    {
        public override IReadOnlyList<Source> Sources => run.Sources;

        public override IReadOnlyList<string> Warnings => [.. run.Warnings, .. RunSetupText.Departures(run.Configuration, Configuration)];

        public override void Feed(BenchAnalysis analysis, Action<double> progress) =>
            run.Feed(analysis, null, time => progress(run.Info.Duration > 0 ? time / run.Info.Duration : 0));

        public override void Dispose() => run.Dispose();
    }

    private sealed class Log(string path, RigConfiguration configuration, LogReader log) : Recording(path, configuration)
    {
        // Small enough to stay in the cache through all the stages.
        private const int BlockRows = 4096;
        private const int BlocksAhead = 32;

        public override IReadOnlyList<Source> Sources => [log.Source];

        public override IReadOnlyList<string> Warnings => log.Warnings;

        /// <summary>The text is parsed on a second thread, beside the analysis.</summary>
        public override void Feed(BenchAnalysis analysis, Action<double> progress)
        {
            using BlockingCollection<SampleBlock> empty =
                [.. Enumerable.Range(0, BlocksAhead).Select(_ => new SampleBlock(log.Source.Channels.Count, BlockRows))];
            using BlockingCollection<(SampleBlock Block, long Position)> full = [];
            var reading = Task.Factory.StartNew(
                () => Read(empty, full), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            try
            {
                foreach (var (block, position) in full.GetConsumingEnumerable())
                {
                    analysis.Add(0, block);
                    empty.Add(block);
                    progress(log.Length > 0 ? (double)position / log.Length : 0);
                }
            }
            finally
            {
                empty.CompleteAdding();
                reading.GetAwaiter().GetResult();
            }

            analysis.Complete();
        }

        public override void Dispose() => log.Dispose();

        private void Read(BlockingCollection<SampleBlock> empty, BlockingCollection<(SampleBlock, long)> full)
        {
            try
            {
                while (empty.TryTake(out var block, Timeout.Infinite) && log.Read(block))
                {
                    full.Add((block, log.Position));
                }
            }
            finally
            {
                full.CompleteAdding();
            }
        }
    }
}
