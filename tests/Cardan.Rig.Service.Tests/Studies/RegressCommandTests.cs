namespace Cardan.Rig.Service.Tests.Studies;

public sealed class RegressCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    // By hand, y = 2.2 + 0.6 x with a residual sum of squares of 2.4.
    public RegressCommandTests() => _scratch.Write("line.csv", "x;y\n1;2,0\n2;4,0\n3;5,0\n4;4,0\n5;5,0\n");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AFitPredictsInvertsAndWarnsOfExtrapolation()
    {
        var fit = CardanProgram.Json(
            _scratch.Folder,
            "regress line.csv --y y --terms x --predict 4 --predict x=10 --target 4.3 --out fitted.csv".Split(' '));

        Assert.Equal(
            [("intercept", 2.2), ("x", 0.6)],
            fit.Items("terms").Select(term => (term.Text("name"), Math.Round(term.Number("estimate"), 12))));
        Assert.Equal(Math.Sqrt(0.8), fit.Number("residualStdError"), 1e-12);
        Assert.Equal([4.6, 8.2], fit.Items("predictions").Select(point => Math.Round(point.Number("value"), 12)));
        Assert.Equal(3.5, Assert.Single(fit.Items("solutions")).Number("value"), 1e-9);
        Assert.Contains("x = 10 is outside the data", Assert.Single(fit.Items("warnings")).GetString(), StringComparison.Ordinal);
        Assert.Matches(@"^source,x,y,fitted,residual\s+line 2,1,2,2\.(8|7999)", File.ReadAllText(_scratch.PathOf("fitted.csv")));
    }

    [Fact]
    public void ASearchFindsTheLawOfAGridAndTheAnglesThatGiveAWantedValue()
    {
        var rows = from a in Enumerable.Range(1, 5) from b in Enumerable.Range(1, 5) select $"{a},{b},{7 + 3 * a * a - 2 * b * b}";
        _scratch.Write("grid.csv", $"\"a, deg\",b,y\n{string.Join('\n', rows)}");

        var fit = CardanProgram.Json(_scratch.Folder, "regress", "grid.csv", "--y", "y", "--factors", "a, deg,b", "--target", "20");

        Assert.Equal("y = 7 + 3*a, deg^2 - 2*b^2", fit.Text("equation"));
        Assert.Equal(10, fit.Items("paired").Length);
        Assert.Equal(0, fit.GetProperty("correlation").Items("r")[1][2].GetDouble(), 1e-12);
        Assert.Equal(9, fit.Items("solutions").Length);
        Assert.All(
            fit.Items("solutions").Select(solution => solution.GetProperty("at")),
            at => Assert.Equal(20, 7 + 3 * Math.Pow(at.Number("a, deg"), 2) - 2 * Math.Pow(at.Number("b"), 2), 1e-6));
    }

    [Fact]
    public void NamesStayTextInTheTerminalAndOnThePage()
    {
        _scratch.Write("odd.csv", "[red]x,<b>y</b>\n0,9\n1,6\n2,3\n3,2\n6,1\n");

        var outcome = CardanProgram.Run(_scratch.Folder, "regress odd.csv --y <b>y</b> --terms 1/[red]x --html odd.html".Split(' '));

        Assert.Contains("6/[red]x", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("(as with 1/0) in line 2", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>y</b>", File.ReadAllText(_scratch.PathOf("odd.html")), StringComparison.Ordinal);
        Assert.Equal("<b>y</b>", StudyJson.PlotsIn(_scratch.PathOf("odd.html"))[0].Text("yTitle"));
    }

    [Theory]
    [InlineData("line.csv", "The columns are: x, y")]
    [InlineData("absent.csv --y y", "absent.csv")]
    [InlineData("line.csv --y y --terms x --out line.csv", "input of this command")]
    [InlineData("line.csv --y y --terms x --predict x=1,5", "decimals with a point")]
    [InlineData("--runs all --y epsilon_peak", "no run")]
    public void ARequestThatCannotBeAnsweredIsRefused(string arguments, string words) =>
        CardanProgram.Run(_scratch.Folder, ["regress", .. arguments.Split(' ')]).AssertRefused(words);

    [Fact]
    public void TooManyTermsAreRefused() =>
        CardanProgram.Run(
            _scratch.Folder, "regress", "line.csv", "--y", "y", "--terms", string.Join(',', Enumerable.Range(1, 61).Select(n => $"x^{n}")))
            .AssertRefused("60 terms");
}
