using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Strength;

/// <summary>One face and its corners as a clamped plane frame under a unit force, by Mohr's integrals. Lengths are in metres.</summary>
internal sealed class SleeveFrame
{
    // Simpson's rule needs even counts. It is exact on a straight piece, and good to 1e-7 on the arc.
    private const int StraightSteps = 2;
    private const int ArcSteps = 48;

    /// <param name="legAngle">From the face, outward.</param>
    public SleeveFrame(double face, double leg, double radius, double legAngle, SleeveSpan span)
    {
        var load = face / 3;
        var (sin, cos) = Math.SinCos(legAngle);
        (double X, double Y) At(double path)
        {
            var along = Math.Clamp(path - face / 2, 0, leg);
            var turned = Math.Max(0, path - face / 2 - leg) / radius;
            return (Math.Min(path, face / 2) + along * cos + radius * (sin - Math.Sin(legAngle - turned)),
                    along * sin + radius * (Math.Cos(legAngle - turned) - cos));
        }

        Node[] half =
        [
            .. Piece(0, load, StraightSteps, At),
            .. Piece(load, face / 2 - load, StraightSteps, At),
            .. Piece(face / 2, leg, StraightSteps, At),
            .. Piece(face / 2 + leg, radius * Math.PI / 2, ArcSteps, At),
        ];
        Node[] nodes = span == SleeveSpan.Half ? half : [.. half.Reverse().Select(n => n with { Path = -n.Path, X = -n.X }), .. half];

        // Cut free at the far clamp, the frame is a cantilever from the loaded side's weld. The three redundants at the cut
        // make moments of 1, x and y, and δij·Xj = −ΔiF closes the cut again.
        var loaded = Vector<double>.Build.Dense(nodes.Length, i => nodes[i].Path > load ? load - nodes[i].X : 0);
        var redundants = Matrix<double>.Build.DenseOfRowArrays(nodes.Select(n => new[] { 1, n.X, n.Y }));
        var weighted = redundants.MapIndexed((i, _, moment) => moment * nodes[i].Weight).Transpose();
        var moments = loaded + redundants * (weighted * redundants).Solve(-(weighted * loaded));

        Points = [.. nodes.Select((n, i) => (n.Path, n.X, n.Y, moments[i])).DistinctBy(point => Math.Round(point.Path / face, 12))];
        MomentAtLoad = Points.MinBy(point => Math.Abs(point.Path - load)).Moment;
        MaxMoment = moments.AbsoluteMaximum();
        MomentSquaredIntegral = nodes.Select((n, i) => n.Weight * moments[i] * moments[i]).Sum();
    }

    public IReadOnlyList<(double Path, double X, double Y, double Moment)> Points { get; }

    public double MomentAtLoad { get; }

    public double MaxMoment { get; }

    /// <summary>∫M² ds, which is EJ times the deflection under the force.</summary>
    public double MomentSquaredIntegral { get; }

    private static IEnumerable<Node> Piece(double start, double length, int steps, Func<double, (double X, double Y)> at) =>
        Enumerable.Range(0, steps + 1).Select(i =>
        {
            var path = start + length * i / steps;
            var (x, y) = at(path);
            return new Node(path, x, y, length / (3 * steps) * (i == 0 || i == steps ? 1 : 2 + 2 * (i % 2)));
        });

    private readonly record struct Node(double Path, double X, double Y, double Weight);
}
