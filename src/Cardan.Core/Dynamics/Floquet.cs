using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Dynamics;

/// <summary>
/// Finds where a line's free motion grows from one period of the joints to the next, with no damping. That can happen where the
/// pulsing of its stiffness or inertia, or twice that, meets the sum of two natural frequencies.
/// </summary>
internal sealed class Floquet
{
    // The midpoint rule is stable for any mode, and with this many steps shifts a band by a ten-thousandth.
    private const int Steps = 96;
    private const int ScanPoints = 24;
    private const int MaxCandidates = 12;

    // No real line has less damping, and rounding makes about a tenth of it.
    private const double MinClosingRatio = 1e-4;

    private readonly LineEquations _line;
    private readonly List<(Matrix<double> Stiffness, Vector<double> BySpeed, Vector<double> BySquare)> _steps = [];

    private Floquet(LineEquations line)
    {
        _line = line;
        for (var step = 0; step < Steps; step++)
        {
            var ratios = line.RatiosAt(Math.Tau / line.BaseOrder * (step + 0.5) / Steps);
            var inertia = line.Inertia(n => ratios[n].K * ratios[n].K);
            _steps.Add((
                CreateMatrix.DenseOfDiagonalVector(1 / inertia) * line.Stiffness(ratios),
                line.Inertia(n => 2 * ratios[n].K * ratios[n].Slope).PointwiseDivide(inertia),
                line.Inertia(n => ratios[n].K * ratios[n].Curvature).PointwiseDivide(inertia)));
        }
    }

    public static List<UnstableBand> Bands(LineEquations line, IReadOnlyList<NaturalMode> modes, double highestOmega)
    {
        // A band lies within about the joints' order 2 of its place, and a steep joint moves it by its square.
        var reach = Math.Min(0.45, 2 * line.Ripple + 4 * line.Ripple * line.Ripple);
        var candidates =
            from harmonic in (int[])[1, 2]
            from one in modes.Index()
            from other in modes.Skip(one.Index)
            let mode = Math.PI * (one.Item.Hz + other.Hz)
            let omega = 2 * mode / (harmonic * line.BaseOrder)
            where line.Ripple > 0 && omega * (1 - reach) < highestOmega
            select (Omega: omega, Mode: mode, Damping: Math.Sqrt(one.Item.DampingRatio * other.DampingRatio));
        var floquet = new Floquet(line);
        List<UnstableBand> bands = [];
        foreach (var (omega, mode, damping) in candidates.Take(MaxCandidates))
        {
            if (floquet.BandNear(omega, reach, mode) is var (from, to, closing) && from < highestOmega)
            {
                var band = new UnstableBand(Units.Rpm(from), Units.Rpm(to), closing, closing > damping);
                bands.AddRange(bands.Exists(known => known.FromRpm < band.ToRpm && band.FromRpm < known.ToRpm) ? [] : [band]);
            }
        }

        return [.. bands.OrderBy(band => band.FromRpm)];
    }

    private (double From, double To, double Closing)? BandNear(double omega, double reach, double mode)
    {
        double Closing(double speed) => GrowthRate(speed) / mode;
        double Edge(double inside, double outside)
        {
            for (var n = 0; n < 16; n++)
            {
                var middle = (inside + outside) / 2;
                (inside, outside) = Closing(middle) > MinClosingRatio ? (middle, outside) : (inside, middle);
            }

            return inside;
        }

        double[] speeds = [.. Enumerable.Range(-ScanPoints, 2 * ScanPoints + 1).Select(n => omega * (1 + reach * n / ScanPoints))];
        var closings = Array.ConvertAll(speeds, Closing);
        var first = Array.IndexOf(closings, closings.Max());
        var last = first;
        if (!(closings[first] > MinClosingRatio))
        {
            return null;
        }

        while (first > 0 && closings[first - 1] > MinClosingRatio)
        {
            first--;
        }

        while (last + 1 < speeds.Length && closings[last + 1] > MinClosingRatio)
        {
            last++;
        }

        var from = Edge(speeds[first], speeds[Math.Max(0, first - 1)]);
        var to = Edge(speeds[last], speeds[Math.Min(speeds.Length - 1, last + 1)]);
        return (from, to, Math.Max(closings.Max(), Closing((from + to) / 2)));
    }

    /// <summary>Of the fastest growing twist, in 1/s.</summary>
    private double GrowthRate(double omega)
    {
        // Against the input's angle, so that leads and their rates are of one size.
        var (bodies, h) = (_line.Bodies, Math.Tau / _line.BaseOrder / Steps);
        var identity = CreateMatrix.DenseIdentity<double>(bodies);
        var leads = identity.Append(0 * identity);
        var rates = (0 * identity).Append(identity);
        foreach (var (stiffness, bySpeed, bySquare) in _steps)
        {
            var spring = stiffness / (omega * omega) + CreateMatrix.DiagonalOfDiagonalVector(bySquare);
            var middle = (identity + h / 2 * CreateMatrix.DiagonalOfDiagonalVector(bySpeed) + h * h / 4 * spring)
                .Solve(rates - h / 2 * spring * leads);
            leads += h * middle;
            rates = 2 * middle - rates;
        }

        var solved = leads.Stack(rates).Evd();
        var growing = solved.EigenValues.Index().Where(each => Twists(solved.EigenVectors.Column(each.Index)));
        return growing.Select(each => Math.Log(each.Item.Magnitude)).Append(0).Max() * omega * _line.BaseOrder / Math.Tau;
    }

    /// <summary>A free line also turns as a whole, which is no vibration. In any other mode some bodies move against the others.</summary>
    private bool Twists(Vector<double> shape)
    {
        var (leads, rates) = (shape.SubVector(0, _line.Bodies), shape.SubVector(_line.Bodies, _line.Bodies));
        return !_line.IsFree
            || Math.Max(leads.Maximum() - leads.Minimum(), rates.Maximum() - rates.Minimum()) > 0.7 * shape.AbsoluteMaximum();
    }
}
