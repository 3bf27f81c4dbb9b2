namespace Cardan.Core.Comparison;

/// <summary>Something that happened at one moment of a run.</summary>
/// <param name="Time">In s.</param>
/// <param name="Kind">The analysis gives <c>alarm</c>, <c>alarm-cleared</c>, <c>gap</c>, <c>reboot</c>, <c>clock</c> and <c>jump</c>.
/// A host may add its own.</param>
/// <param name="Text">A sentence for people.</param>
public sealed record BenchEvent(double Time, string Kind, string Text);

/// <summary>An alarm that is raised.</summary>
/// <param name="Name"><c>acceleration</c>, <c>intermediate-acceleration</c>, <c>torque</c>, <c>residual</c> or <c>speed</c>.</param>
/// <param name="Since">When it was raised, in s.</param>
/// <param name="Value">The latest value.</param>
/// <param name="Limit">The limit that it passed.</param>
/// <param name="Unit">The unit of both.</param>
public sealed record Alarm(string Name, double Since, double Value, double Limit, string Unit);
