using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>A saved log or a stored run, with the configuration to analyse it by.</summary>
internal abstract class Recording(IReadOnlyList<string> paths, RigConfiguration configuration) : IDisposable
{
    /// <summary>The files that it is read from, and that of the configuration.</summary>
    public IEnumerable<string?> Inputs => [.. paths, configuration.FilePath];

    public string Name => string.Join(" and ", paths.Select(Path.GetFileName));

    public RigConfiguration Configuration => configuration;

    public abstract IReadOnlyList<Source> Sources { get; }

    /// <summary>What was wrong with the file, as far as it has been read.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <param name="request">A log, or in its place a run's id, its file, or <c>latest</c>.</param>
    /// <param name="config">Null analyses a run as it was recorded.</param>
    public static Recording Open(LogRequest request, string? config, bool withCalibration = true)
    {
        var configuration = ConfigurationFile.Load(config, withCalibration: false);
        var store = new RunStore(configuration.Storage.Directory);
        var name = request.Paths[0];
        var isRunFile = name.EndsWith(RunDatabase.Extension, StringComparison.OrdinalIgnoreCase);
        var isId = name.Equals(RunStore.Latest, StringComparison.OrdinalIgnoreCase) || name.All(c => char.IsAsciiDigit(c) || c == '-');
        RigConfiguration Typed() => withCalibration ? ConfigurationFile.WithCalibration(configuration) : configuration;

        if (!isRunFile && (File.Exists(name) || !(isId || store.Has(name))))
        {
            CheckIsTyped(configuration, name);
            return new Log(request.Paths, Typed(), SavedLog.Open(request));
        }

        CheckIsAlone(request);
        var typed = config is null ? null : Typed();
        var path = isRunFile ? name : store.PathOf(name);
        var run = RunReader.Open(path);
        var stored = withCalibration ? run.Configuration : run.Configuration with { Calibration = null };
        return new Run(path, typed ?? stored, run, typed is null ? UnusedFile(configuration, stored) : []);
    }

    /// <exception cref="BadInputException">There is such a log, and no configuration file to read it by.</exception>
    public static void CheckIsTyped(RigConfiguration configuration, string log)
    {
        if (configuration.FilePath is null && File.Exists(log))
        {
            throw new BadInputException(
                $"{log} is a log, which does not hold the geometry or the encoders' counts. Give --config; " +
                "'cardan init' writes one to fill in.");
        }
    }

    /// <summary>Feeds all of it to an analysis, and completes that.</summary>
    /// <param name="progress">Takes the fraction done.</param>
    public abstract void Feed(BenchAnalysis analysis, Action<double> progress);

    public abstract void Dispose();

    private static void CheckIsAlone(LogRequest run)
    {
        var forLogs = run switch
        {
            { Columns: not null } => "--columns",
            { RateHz: not null } => "--rate",
            { Sheet: not null } => "--sheet",
            { Paths.Count: > 1 } => $"A second file, such as '{run.Paths[1]}',",
            _ => null,
        };
        if (forLogs is not null)
        {
            throw new BadInputException($"{forLogs} is for logs, and '{run.Paths[0]}' is a stored run, whose channels have their names.");
        }
    }

    /// <summary>A warning where the configuration in this folder would give other results than the run's own.</summary>
    private static string[] UnusedFile(RigConfiguration found, RigConfiguration stored)
    {
        (string Section, Func<RigConfiguration, object> Of)[] sections =
        [
            (nameof(found.Rig), rig => rig.Rig with { Name = "" }),
            (nameof(found.Driveline), rig => rig.Driveline),
            (nameof(found.Channels), rig => rig.Channels),
            (nameof(found.Analysis), rig => rig.Analysis),
        ];
        var changed = Array.FindAll(sections, each => ConfigurationJson.Write(each.Of(found)) != ConfigurationJson.Write(each.Of(stored)));
        var file = Path.GetFileName(found.FilePath);
        return file is null || changed is []
            ? []
            : [$"The run is analysed with its own configuration, from which {file} differs under "
                + $"{string.Join(" and ", changed.Select(each => each.Section))}. To use the file, give --config {file}."];
    }

    private sealed class Run(string path, RigConfiguration configuration, RunReader run, string[] unusedFile)
        : Recording([path], configuration)
    {
        public override IReadOnlyList<Source> Sources => run.Sources;

        public override IReadOnlyList<string> Warnings =>
        [
            .. run.Warnings.Prepend(RunSetupText.Correction(run)).OfType<string>(),
            .. RunSetupText.Departures(run.Configuration, Configuration),
            .. unusedFile,
        ];

        public override void Feed(BenchAnalysis analysis, Action<double> progress) =>
            run.Feed(analysis, null, time => progress(run.Info.Duration > 0 ? time / run.Info.Duration : 0));

        public override void Dispose() => run.Dispose();
    }

    private sealed class Log(IReadOnlyList<string> paths, RigConfiguration configuration, SavedLog log) : Recording(paths, configuration)
    {
        public override IReadOnlyList<Source> Sources => log.Sources;

        public override IReadOnlyList<string> Warnings => log.Warnings;

        public override void Feed(BenchAnalysis analysis, Action<double> progress)
        {
            foreach (var (source, block) in LogBlocks.Of(log, progress))
            {
                analysis.Add(source, block);
            }

            analysis.Complete();
        }

        public override void Dispose() => log.Dispose();
    }
}
