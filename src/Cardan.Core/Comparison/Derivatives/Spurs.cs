namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// At a nearly steady number of counts per sample, quantisation error is a sawtooth, and so a few tones rather than noise.
/// These are bounds on the share of its power that one hump of a frame's spectrum can hold.
/// </summary>
/// <param name="count">One count, in rad.</param>
/// <param name="stepVariance">Of the angle between two samples. The more it varies, the thinner the tones are spread.</param>
/// <param name="inStep">Whether all the error is in lines, as when a turn takes a whole number of samples.</param>
internal readonly struct Spurs(Frame frame, double count, double stepVariance, bool inStep)
{
    private const double All = 1.2;
    private const int Harmonics = 12;

    // A swept tone lingers at the ends of its sweep.
    private const double Bunching = 1.5;

    public double Anywhere =>
        Math.Min(All, Math.Max(Lines, 0.4 * count / Math.Sqrt(8 * stepVariance)))
            + ShareOf(Math.Max(frame.Noise.Rounding, frame.Noise.Roughness));

    // The strongest of the lines at the even orders has up to a dozen times their mean power.
    private double Lines => !inStep ? 0 : frame.Turns.Least < 1 ? All : 12 * 4 * frame.Turns.Most / frame.Size;

    /// <summary>Each of the sawtooth's harmonics aliases to a known range of bins, in lines as far apart as order 2.</summary>
    public double Between(int first, int last)
    {
        var (countsPerTurn, spacing, size) = (Math.Tau / count, 2 * frame.Turns.Most, frame.Size);
        var ripple = Math.Sqrt(2 * stepVariance) / count * size;
        var share = 0.0;
        for (var m = 1; m <= Harmonics; m++)
        {
            var (low, high) = (m * (countsPerTurn * frame.Turns.Least - ripple), m * (countsPerTurn * frame.Turns.Most + ripple));
            double Crossings(double from, double to) =>
                Math.Floor((high + spacing - from) / size) - Math.Ceiling((low - spacing - to) / size) + 1;

            var caught = (Crossings(first, last) + Crossings(-last, -first)) * Math.Max(spacing, last - first) / (high - low + spacing);
            share += 6 / Math.Pow(Math.PI * m, 2) * Math.Min(2, Bunching * caught);
        }

        return Math.Min(All, Math.Max(Lines, share)) + ShareOf(frame.Noise.Roughness);
    }

    private double ShareOf(double sawtooth) => All * Math.Pow(sawtooth / count, 2);
}
