using Cardan.Core;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Web.Api;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>The trend across runs, and how the bench is set to run unattended.</summary>
/// <param name="Note">What the plots show, or why there are none.</param>
internal sealed record MonitorView(Dictionary<string, Plot> Plots, string Note, IReadOnlyList<Fact> Storage, IReadOnlyList<Fact> Webhook)
{
    /// <param name="days">How far back from the newest run. Null is all.</param>
    public static MonitorView Of(ServiceStatus status, StorageSettings storage, RunStore store, double? days, string? search)
    {
        if (days is not (null or > 0))
        {
            throw new BadInputException("'days' must be over 0.");
        }

        // A log's run is dated by its import, and another bench's says nothing of this one's wear.
        var own = store.List(search).Where(run => run.Revolutions > 0 && !run.Imported && run.Rig == status.Rig).ToArray();
        var shown = own.Where(run => !((own[0].StartedAt - run.StartedAt).TotalDays > days)).Reverse().ToArray();
        var note = shown.Length == 0
            ? $"No run of {status.Rig} with a whole revolution was found."
            : $"A point for each run of {status.Rig}: {shown.Length:N0} in all. Compare only runs at the same speed and geometry.";
        return new(shown.Length == 0 ? [] : TrendPlots.Of(shown), note, StorageFacts(storage, store.List()), WebhookFacts(status.Webhook));
    }

    /// <summary>A few words for the browser's tab, or null while all is well.</summary>
    public static string? Attention(ServiceStatus status) => status switch
    {
        { Recording.Problem: not null } => "Not recording",
        { Alarms: [_, ..] alarms } => $"Alarm: {string.Join(", ", alarms.Select(alarm => alarm.Name))}",
        _ when status.Devices.Any(device => device.Problem is not null) => "Device lost",
        { AnalysisProblem: not null } => "Analysis failed",
        _ => null,
    };

    private static Fact[] StorageFacts(StorageSettings storage, IReadOnlyList<RunInfo> runs) =>
    [
        new("Runs", $"{runs.Count:N0}, {Bytes(runs.Sum(run => run.SizeBytes))}"),
        new("Pinned", $"{runs.Count(run => run.Pinned):N0}"),
        new("A new run", storage.SplitMinutes is { } minutes ? $"every {minutes} min" : "only when asked"),
        new("Age limit", storage.MaxAgeDays is { } age ? $"{age} days" : "none"),
        new("Size limit", storage.MaxSizeMb is { } size ? $"{size} MB in all" : "none"),
    ];

    private static Fact[] WebhookFacts(WebhookStatus webhook) => !webhook.Enabled ? [new("Address", "not configured")] :
    [
        new("Address", webhook.Error is null ? "configured" : "failing", webhook.Error is null ? Tone.Good : Tone.Bad),
        new("Sent", $"{webhook.Sent:N0}"),
        new("Waiting", $"{webhook.Waiting:N0}"),
        new("Given up", $"{webhook.GivenUp:N0}", webhook.GivenUp > 0 ? Tone.Warning : Tone.Neutral),
    ];
}
