using System.Numerics;

namespace Cardan.Core.Comparison.Identification;

/// <summary>The parameters that a hypothesis about the shaft may set free.</summary>
internal enum ShaftParameter
{
    /// <summary>The joints' order 2 against the input's reading: its real and its imaginary part.</summary>
    SecondReal,
    SecondImaginary,

    /// <summary>How much older the output's reading is than the input's, in s.</summary>
    Delay,

    /// <summary>1/ωn², in s². The equation is linear in this, and 0 is rigid.</summary>
    Compliance,

    /// <summary>2ζ/ωn, in s.</summary>
    Lag,

    /// <summary>The twist in the middle of the play.</summary>
    PlayCentre,

    /// <summary>The whole play.</summary>
    Play,

    /// <summary>The share by which order 2 grows in each second, as when a joint is moved.</summary>
    Growth,
}

/// <summary>Values for all of <see cref="ShaftParameter"/>.</summary>
internal sealed class ShaftModel(double[] values)
{
    public ShaftModel(Complex second)
        : this([second.Real, second.Imaginary, 0, 0, 0, 0, 0, 0])
    {
    }

    public Complex Second => new(values[0], values[1]);

    public double this[ShaftParameter parameter] => values[(int)parameter];

    public ShaftModel With(ShaftParameter parameter, double value)
    {
        double[] changed = [.. values];
        changed[(int)parameter] = value;
        return new(changed);
    }
}
