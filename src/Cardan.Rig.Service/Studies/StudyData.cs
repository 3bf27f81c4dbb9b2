using Cardan.Core.Statistics.Regression;

namespace Cardan.Rig.Service.Studies;

/// <summary>A table to regress, with where it came from and what a reader should know about it.</summary>
internal sealed record StudyData(string Source, NumberTable Table, IReadOnlyList<string> Warnings);
