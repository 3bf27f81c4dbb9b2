namespace Cardan.Core.Sampling;

/// <summary>
/// Where an analysis has counted the two shafts to. A zero and a calibration go by the count since the start, which a counter that
/// wraps does not show. With a bookmark, another analysis can go on from here without the rows before.
/// </summary>
/// <param name="Input">The input's last row.</param>
/// <param name="Output">The output's last row.</param>
/// <param name="ZeroLost">Whether the input's count has stopped referring to its zero.</param>
public sealed record Bookmark(ShaftMark Input, ShaftMark Output, bool ZeroLost);

/// <summary>One row of one shaft. Values are in its channel's raw unit.</summary>
/// <param name="Time">When it arrived, or its time in a log, in s.</param>
/// <param name="Reading">Its value.</param>
/// <param name="Wrapped">What the wraps so far add to that.</param>
/// <param name="Modulus">What one wrap adds; 0 where that is whole turns, and makes no difference.</param>
public sealed record ShaftMark(double Time, double Reading, double Wrapped, double Modulus);
