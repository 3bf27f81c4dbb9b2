using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Web.Views;

/// <param name="RunIds">Of the table's rows.</param>
internal sealed record CampaignView(
    TextTable Table, IReadOnlyList<string> RunIds, IReadOnlyList<Finding> Findings, IReadOnlyList<Plot> Plots)
{
    public static CampaignView Of(Campaign campaign) => new(
        campaign.Table,
        campaign.RunIds,
        [.. campaign.Warnings.Select(warning => new Finding(Tone.Warning, warning)), new(Tone.Neutral, campaign.Note)],
        campaign.Plots);
}
