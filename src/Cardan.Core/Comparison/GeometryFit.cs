namespace Cardan.Core.Comparison;

/// <summary>Parts of the geometry, as the measured orders give them.</summary>
/// <param name="Parameters">In the order asked for.</param>
/// <param name="Explains">False where even the best values leave more than noise and the encoders' accuracy unexplained.</param>
/// <param name="Warnings">Other solutions, and what the fit had to assume.</param>
public sealed record GeometryFit(IReadOnlyList<FittedParameter> Parameters, bool Explains, IReadOnlyList<string> Warnings);

/// <summary>One fitted angle.</summary>
/// <param name="Name">Such as <c>angle1</c> or <c>phase2</c>.</param>
/// <param name="ValueDeg">The estimate.</param>
/// <param name="StdErrorDeg">From noise alone.</param>
/// <param name="SystematicDeg">The most that the encoders' accuracy and the zero's tolerance can add.</param>
/// <param name="ConfiguredDeg">The value in the set-up.</param>
public sealed record FittedParameter(string Name, double ValueDeg, double StdErrorDeg, double SystematicDeg, double ConfiguredDeg);
