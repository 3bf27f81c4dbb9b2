using Cardan.Core.Strength;

namespace Cardan.Core.Tests.Strength;

public sealed class ProfileSleeveTests
{
    private static readonly SleeveSettings Square = new() { Faces = 4, FaceMm = 30, LegMm = 5, RadiusMm = 3, WallMm = 3, LengthMm = 120 };

    [Fact]
    public void TheReferenceSleevesAreReproduced()
    {
        var rows = ReferenceTable.Rows("sleeve.csv");

        Assert.Equal(6, rows.Length);
        Assert.All(rows, row =>
        {
            var sleeve = new ProfileSleeve(new SleeveSettings
            {
                Faces = (int)row.Number("--faces"),
                FaceMm = row.Number("--face-mm"),
                LegMm = row.Number("--leg-mm"),
                RadiusMm = row.Number("--radius-mm"),
                WallMm = row.Number("--wall-mm"),
                LengthMm = row.Number("--length-mm"),
                ModulusGpa = row.Number("--modulus-gpa"),
                Unevenness = row.Number("--unevenness"),
                Span = Enum.Parse<SleeveSpan>(row["--span"], ignoreCase: true),
            });
            var load = sleeve.Under(row.Number("--torque-nm"));
            Assert.Equal(1, load.ForceN / row.Number("forceN"), 1e-12);
            Assert.Equal(1, load.MomentAtLoadNm / row.Number("momentAtLoadNm"), 1e-4);
            Assert.Equal(1, load.MaxMomentNm / row.Number("maxMomentNm"), 1e-4);
            Assert.Equal(1, load.DeflectionMm / row.Number("deflectionMm"), 1e-4);
            Assert.Equal(1, load.MaxStressMpa / row.Number("maxStressMpa"), 1e-4);
            Assert.Equal(1, sleeve.Stiffness / row.Number("stiffnessNmPerRad"), 1e-4);
        });
    }

    [Fact]
    public void AnySleeveBendsAsFiniteElementsDo()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var settings = Square with
            {
                Faces = random.Next(3, 17),
                FaceMm = random.Next(10, 80),
                LegMm = random.Next(1, 15),
                RadiusMm = random.Next(1, 10),
                Span = (SleeveSpan)(trial % 2),
            };
            var truth = BeamElements.Solve(settings);

            var load = new ProfileSleeve(settings).Under(100);

            const double Rigidity = 210e3 * 120 * 27 / 12;
            Assert.Equal(1, load.DeflectionMm * Rigidity / load.ForceN / truth.Deflection, 1e-3);
            Assert.Equal(1, 1e3 * load.MomentAtLoadNm / load.ForceN / truth.MomentAtLoad, 1e-3);
            Assert.Equal(1, 1e3 * load.MaxMomentNm / load.ForceN / truth.MaxMoment, 1e-3);
        }
    }

    [Fact]
    public void WithNextToNoCornersAFaceIsTheTextbookClampedBeam()
    {
        var load = new ProfileSleeve(Square with { LegMm = 0, RadiusMm = 0.001 }).Under(300);

        // The tiny corners still take a thrust, which is all that parts the two.
        var (near, far, span) = (0.005, 0.025, 0.030);
        Assert.Equal(1, load.MomentAtLoadNm / (2 * load.ForceN * Math.Pow(near * far, 2) / Math.Pow(span, 3)), 0.01);
        Assert.Equal(
            -1,
            load.Diagram.MinBy(section => Math.Abs(section.PathMm - 15)).MomentNm / (load.ForceN * near * far * far / (span * span)),
            0.01);
    }

    [Fact]
    public void TheSafetyFactorIsYieldOverStressInEitherSense()
    {
        var sleeve = new ProfileSleeve(Square with { YieldMpa = 620 });

        Assert.Equal(620 / 207.214, sleeve.Under(-300).SafetyFactor!.Value, 1e-3);
        Assert.Null(sleeve.Under(0).SafetyFactor);
        Assert.Null(new ProfileSleeve(Square).Under(300).SafetyFactor);
    }

    [Fact]
    public void ABadValueIsRefusedByTheNameTheUserKnows()
    {
        static string Refusal(SleeveSettings settings) =>
            Assert.Throws<BadInputException>(() => new ProfileSleeve(settings, key => $"Sleeve:{key}")).Message;

        Assert.StartsWith("Sleeve:Faces is 2,", Refusal(Square with { Faces = 2 }), StringComparison.Ordinal);
        Assert.StartsWith("Sleeve:LegMm is missing", Refusal(Square with { LegMm = null }), StringComparison.Ordinal);
        Assert.StartsWith("Sleeve:WallMm is NaN", Refusal(Square with { WallMm = double.NaN }), StringComparison.Ordinal);
        Assert.StartsWith("Sleeve:ModulusGpa is 210000", Refusal(Square with { ModulusGpa = 210_000 }), StringComparison.Ordinal);
        Assert.StartsWith("Sleeve:Span", Refusal(Square with { Span = (SleeveSpan)7 }), StringComparison.Ordinal);
    }
}
