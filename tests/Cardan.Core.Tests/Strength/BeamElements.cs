using Cardan.Core.Strength;
using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Tests.Strength;

/// <summary>The sleeve's frame by the displacement method, with straight finite elements: no Mohr's integral, no redundants.</summary>
internal static class BeamElements
{
    private const int ArcElements = 24;

    // So stiff along its axis that only bending counts.
    private const double AxialOverBending = 1e6;

    /// <summary>For a unit force and EJ = 1, in mm.</summary>
    public static (double Deflection, double MomentAtLoad, double MaxMoment) Solve(SleeveSettings sleeve)
    {
        var (face, leg) = (sleeve.FaceMm!.Value, Math.PI / 2 - Math.PI / sleeve.Faces!.Value);
        var turn = Math.PI / 2 / ArcElements;
        var chords = Enumerable.Range(0, ArcElements)
            .Select(n => (2 * sleeve.RadiusMm!.Value * Math.Sin(turn / 2), leg - turn * (n + 0.5)));
        (double Length, double Heading)[] corner = [(sleeve.LegMm!.Value, leg), .. chords];
        (double Length, double Heading)[] before = sleeve.Span == SleeveSpan.Half
            ? [(face / 3, 0)]
            : [.. corner.Reverse().Select(element => (element.Length, -element.Heading)), (5 * face / 6, 0)];
        (double Length, double Heading)[] elements = [.. before, (face / 6, 0), .. corner];

        var size = 3 * (elements.Length + 1);
        var matrices = elements.Select(element => Stiffness(element.Length, element.Heading)).ToArray();
        var whole = Matrix<double>.Build.Dense(size, size);
        for (var n = 0; n < elements.Length; n++)
        {
            whole.SetSubMatrix(3 * n, 3 * n, whole.SubMatrix(3 * n, 6, 3 * n, 6) + matrices[n]);
        }

        var loaded = 3 * before.Length + 1;
        var moved = Vector<double>.Build.Dense(size);
        var force = Vector<double>.Build.Dense(size - 6, i => i + 3 == loaded ? 1 : 0);
        moved.SetSubVector(3, size - 6, whole.SubMatrix(3, size - 6, 3, size - 6).Solve(force));
        var ends = matrices.Select((matrix, n) => matrix * moved.SubVector(3 * n, 6)).ToArray();
        return (moved[loaded], Math.Abs(ends[before.Length][2]), ends.Max(end => Math.Max(Math.Abs(end[2]), Math.Abs(end[5]))));
    }

    private static Matrix<double> Stiffness(double length, double heading)
    {
        var (a, v, m, r) = (AxialOverBending / length, 12 / Math.Pow(length, 3), 6 / (length * length), 2 / length);
        var local = Matrix<double>.Build.DenseOfRowArrays(
            [a, 0, 0, -a, 0, 0],
            [0, v, m, 0, -v, m],
            [0, m, 2 * r, 0, -m, r],
            [-a, 0, 0, a, 0, 0],
            [0, -v, -m, 0, v, -m],
            [0, m, r, 0, -m, 2 * r]);
        var (sin, cos) = Math.SinCos(heading);
        var node = Matrix<double>.Build.DenseOfRowArrays([cos, sin, 0], [-sin, cos, 0], [0, 0, 1]);
        var rotation = node.DiagonalStack(node);
        return rotation.Transpose() * local * rotation;
    }
}
