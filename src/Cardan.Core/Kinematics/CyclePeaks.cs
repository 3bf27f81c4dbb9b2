namespace Cardan.Core.Kinematics;

/// <summary>The extremes of a shaft's motion over every input angle.</summary>
/// <param name="MinOmega">In rad/s.</param>
/// <param name="MaxOmega">In rad/s.</param>
/// <param name="MinEpsilon">In rad/s².</param>
/// <param name="MaxEpsilon">In rad/s².</param>
public readonly record struct CyclePeaks(double MinOmega, double MaxOmega, double MinEpsilon, double MaxEpsilon)
{
    private const int GridPoints = 360;

    /// <summary>The largest |ε|, in rad/s².</summary>
    public double PeakEpsilon => Math.Max(Math.Abs(MinEpsilon), Math.Abs(MaxEpsilon));

    /// <summary>Finds the extremes of a shaft whose motion is given as a function of the input angle.</summary>
    public static CyclePeaks Of(Func<double, Motion> shaft)
    {
        var grid = new Motion[GridPoints];
        for (var i = 0; i < GridPoints; i++)
        {
            grid[i] = shaft(Math.Tau * i / GridPoints);
        }

        return new(Lowest(m => m.Omega), -Lowest(m => -m.Omega), Lowest(m => m.Epsilon), -Lowest(m => -m.Epsilon));

        double Lowest(Func<Motion, double> value)
        {
            var best = Enumerable.Range(0, GridPoints).MinBy(i => value(grid[i]));
            var (low, high) = (Math.Tau * (best - 1) / GridPoints, Math.Tau * (best + 1) / GridPoints);
            // A ternary search needs no strict bracket, which a uniform shaft's flat curve would not give.
            while (high - low > 1e-7)
            {
                var (left, right) = (low + (high - low) / 3, high - (high - low) / 3);
                (low, high) = value(shaft(left)) < value(shaft(right)) ? (low, right) : (left, high);
            }

            return Math.Min(value(grid[best]), value(shaft(low)));
        }
    }

    /// <summary>The extremes of the output shaft, with fixed joints, at one input speed and acceleration.</summary>
    public static CyclePeaks Of(Driveline driveline, double omega, double epsilon = 0) =>
        Of(phi => driveline.Output(new Motion(phi, omega, epsilon)));

    /// <summary>(ωmax − ωmin) over the input speed.</summary>
    public double NonUniformity(double inputOmega) => (MaxOmega - MinOmega) / Math.Abs(inputOmega);
}
