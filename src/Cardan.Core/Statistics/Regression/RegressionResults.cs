namespace Cardan.Core.Statistics.Regression;

/// <summary>One coefficient of a fit.</summary>
/// <param name="Name">The term as it was written, or <c>intercept</c>.</param>
/// <param name="Estimate">The coefficient.</param>
/// <param name="StdError">Its standard error.</param>
/// <param name="T">The estimate over its standard error; null in an exact fit.</param>
/// <param name="P">The two-sided probability of such a t if the coefficient were 0.</param>
/// <param name="Beta">The coefficient in standard deviations of the response and the term; null for the intercept.</param>
/// <param name="Vif">The factor by which the other terms inflate its variance; null for the intercept.</param>
public sealed record TermEstimate(string Name, double Estimate, double StdError, double? T, double? P, double? Beta, double? Vif);

/// <summary>What a fit gives at one point.</summary>
/// <param name="At">The factors' values.</param>
/// <param name="Value">The fitted response.</param>
/// <param name="StdError">Its standard error.</param>
/// <param name="MeanLow">The confidence interval of the mean response starts here.</param>
/// <param name="MeanHigh">And ends here.</param>
/// <param name="Low">The prediction interval, for one new observation, starts here.</param>
/// <param name="High">And ends here.</param>
/// <param name="Extrapolation">Why the point lies outside the data, or null where it lies inside.</param>
public sealed record Prediction(
    IReadOnlyDictionary<string, double> At,
    double Value,
    double StdError,
    double MeanLow,
    double MeanHigh,
    double Low,
    double High,
    string? Extrapolation);

/// <summary>A value of one factor at which a fit gives the wanted response.</summary>
/// <param name="Factor">The factor that was solved for.</param>
/// <param name="Value">Its value.</param>
/// <param name="Low">Its confidence interval starts here; null where the data set no bound.</param>
/// <param name="High">And ends here.</param>
/// <param name="At">Every factor's value, this one included.</param>
/// <param name="Extrapolation">Why the point lies outside the data, or null where it lies inside.</param>
public sealed record Solution(
    string Factor, double Value, double? Low, double? High, IReadOnlyDictionary<string, double> At, string? Extrapolation);

/// <summary>The values of a column in the rows that a fit used.</summary>
/// <param name="Name">The column.</param>
/// <param name="Min">The least.</param>
/// <param name="Mean">The mean.</param>
/// <param name="Max">The greatest.</param>
public sealed record FactorRange(string Name, double Min, double Mean, double Max);

/// <summary>One row that a fit used.</summary>
/// <param name="Row">Its index in the table.</param>
/// <param name="Observed">The response.</param>
/// <param name="Residual">Observed minus fitted.</param>
public readonly record struct Observation(int Row, double Observed, double Residual);
