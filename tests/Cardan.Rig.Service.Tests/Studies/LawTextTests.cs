namespace Cardan.Rig.Service.Tests.Studies;

public sealed class LawTextTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("x^2", "y = 7 − 3×10⁻⁷·x²")]
    [InlineData("1/x", "y = 7 − 3×10⁻⁷/x")]
    [InlineData("(x+load kg)", "y = 7 − 3×10⁻⁷·(x+(load kg))")]
    [InlineData("sqrt(x)*load kg^2", "y = 7 − 3×10⁻⁷·√(x)·(load kg)²")]
    public void ALawIsPrintedAsMathematics(string term, string printed)
    {
        double Value(double x, double load) => term switch
        {
            "x^2" => x * x,
            "1/x" => 1 / x,
            "(x+load kg)" => x + load,
            _ => Math.Sqrt(x) * load * load,
        };
        var rows = Enumerable.Range(1, 9).Select(x => FormattableString.Invariant($"{x},{x % 4},{7 - 3e-7 * Value(x, x % 4):R}"));
        var table = _scratch.Write("table.csv", $"x,load kg,y\n{string.Join('\n', rows)}\n");

        Assert.Contains(
            printed, CardanProgram.Run(_scratch.Folder, "regress", table, "--y", "y", "--terms", term).Output, StringComparison.Ordinal);
    }
}
