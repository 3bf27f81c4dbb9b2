using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Reports;

/// <summary>A run on one printable page.</summary>
internal static class RunReport
{
    /// <param name="configuration">Null is the recorded one.</param>
    public static StandalonePage Of(RunReader run, RigConfiguration? configuration, CancellationToken cancel = default)
    {
        var (info, results) = (run.Info, RunReview.ByThisVersion(run, configuration, cancel));
        var (turns, orders) = (new RevolutionPlots(0, info.Duration), new OrderPlots());
        Revolution? middle = null;
        var (summary, events) = results.Survey(turn =>
        {
            turns.Add(turn);
            orders.Add(turn);
            middle = turn.Peaks is not null && (middle is null || turn.Time < info.Duration / 2) ? turn : middle;
        });

        var page = new StandalonePage(
            info.Name is "" ? $"Run {info.Id}" : info.Name,
            $"{info.Rig} · {info.StartedAt:yyyy-MM-dd HH:mm:ss zzz} · run {info.Id}");
        AddVerdict(page, info, summary);
        AddFacts(page.Heading("Set-up"), RunSetupText.Facts(results.Configuration));
        AddResults(page, summary);
        if (middle is not null)
        {
            var waveforms = RunStretch.Waveforms(results, RunStretch.Around(middle, 4), null);
            AddPlots(
                page.Heading("Four revolutions from the middle of the run"), waveforms, "omega", "epsilon", "epsilonFolded", "residual");
            AddPlots(page.Heading("The whole run"), turns.ToPlots(results.Configuration.Alarms.ToLimits()), "speed", "epsilon", "torque");
        }

        if (summary.OrderTracking is not null)
        {
            var plots = RunUpPlots.Of(summary);
            AddPlots(page.Heading("Against speed"), plots, [.. plots.Keys]);
        }
        else if (orders.SpeedVaries)
        {
            page.Plot(orders.BySpeed());
        }

        AddEvents(page, info, events);
        AddFacts(page.Heading("Data quality"), SummaryText.Quality(summary));
        return page.Paragraph(summary.Timing.Note)
            .Troubleshooting(summary.Causes.Select(cause => cause.Code).Concat(summary.Findings.Select(finding => finding.Code)))
            .Heading("Software")
            .Facts(
                ("Recorded with", $"Cardan Rig {info.SoftwareVersion}"),
                ("Analysed with", $"Cardan Rig {StandalonePage.SoftwareVersion}"));
    }

    private static void AddVerdict(StandalonePage page, RunInfo info, AnalysisSummary summary)
    {
        var verdict = Wording.Verdict(summary.Verdict);
        page.Paragraph(info.Notes).Notice(
            verdict.Tone,
            $"Verdict: {verdict.Text}",
            string.Join('\n', [summary.Reason, .. summary.Causes.Select(cause => cause.Text)]));
        string?[] cautions =
        [
            info.Simulated ? "This run is of the simulated bench. It is not a measurement." : null,
            info.State == RunState.Recording ? "The run was still being recorded when this report was made." : null,
            info.State == RunState.Interrupted ? "The run was interrupted. What was stored is whole." : null,
            .. summary.Warnings,
        ];
        if (cautions.OfType<string>().Any())
        {
            page.Notice(Tone.Warning, "Take care", string.Join('\n', cautions.OfType<string>()));
        }
    }

    private static void AddResults(StandalonePage page, AnalysisSummary summary)
    {
        AddFacts(page.Heading("Results"), SummaryText.Figures(summary));
        if (summary.Orders.Count == 0)
        {
            return;
        }

        if (summary.Typical is { } typical)
        {
            page.Table(SummaryText.Peaks(typical));
        }

        if (SummaryText.Budget(summary.EquivalentAngleDeg) is { } budget)
        {
            page.Heading("Uncertainty of the equivalent angle").Table(budget).Paragraph("The parts are bounds, so they add up.");
        }

        page.Heading("Orders of output minus input angle")
            .Table(SummaryText.Orders(summary))
            .Paragraph("A standard error is from noise alone; 1.96 of them give a 95 % interval.")
            .Plot(OrderPlots.Spectrum(summary.Orders));
    }

    private static void AddEvents(StandalonePage page, RunInfo info, EventPage events)
    {
        var rows = events.Events.Select(each => new[]
        {
            info.Imported ? "" : $"{info.StartedAt.AddSeconds(each.Time):yyyy-MM-dd HH:mm:ss}",
            Wording.Fixed(each.Time, 2), each.Kind, each.Text,
        });
        page.Heading("Events").Table(["clock", "time, s", "kind", "text"], rows, textColumns: 4);
        if (events.Total > events.Events.Count)
        {
            page.Paragraph($"These are the first {events.Events.Count} of {events.Total:N0}. 'cardan export --events' gives them all.");
        }
    }

    private static void AddFacts(StandalonePage page, IEnumerable<Fact> facts) =>
        page.Facts(facts.Select(fact => (fact.Label, fact.Value)));

    private static void AddPlots(StandalonePage page, Dictionary<string, Plot> plots, params string[] names) =>
        Array.ForEach(names, name => page.Plot(plots[name]));
}
