using Cardan.Core.Statistics.Regression;

namespace Cardan.Rig.Service.Studies;

/// <summary>One fitted model, as JSON gives it.</summary>
/// <param name="form">The family of a model that a search found.</param>
internal class FitReport(RegressionFit fit, string? form = null)
{
    public string Y => fit.Response;

    public string? Form => form;

    public string Equation => $"{Y} = {RightSide}";

    public int Rows => fit.Observations.Count;

    public IReadOnlyList<TermEstimate> Terms => fit.Terms;

    public double R => fit.R;

    public double R2 => fit.R2;

    public double AdjustedR2 => fit.AdjustedR2;

    public double? F => fit.F;

    public double? P => fit.P;

    public int DegreesOfFreedom => fit.DegreesOfFreedom;

    public double ResidualStdError => fit.ResidualStdError;

    public IReadOnlyList<FactorRange> Factors => fit.Factors;

    internal RegressionFit Fit => fit;

    private string RightSide => string.Concat(fit.Terms.Select((term, n) =>
    {
        var name = term.Vif is null ? "" : term.Name.StartsWith("1/", StringComparison.Ordinal) ? term.Name[1..] : $"*{term.Name}";
        var sign = term.Estimate < 0 ? n == 0 ? "-" : " - " : n == 0 ? "" : " + ";
        return sign + StudyDocument.Digits(Math.Abs(term.Estimate)) + name;
    }));
}

/// <summary>All that <c>regress --json</c> prints: the chosen model, and how it was found and used.</summary>
internal sealed class RegressionReport(RegressionFit fit, string? form) : FitReport(fit, form)
{
    /// <summary>The same terms fitted to the model's values, where the table has them beside the measured ones.</summary>
    public FitReport? Theory { get; init; }

    /// <summary>Where the user gave the terms there is no search: this is null, and the two lists of models are empty.</summary>
    public CorrelationMatrix? Correlation { get; init; }

    public IReadOnlyList<FitReport> Paired { get; init; } = [];

    /// <summary>Best first.</summary>
    public IReadOnlyList<FitReport> Models { get; init; } = [];

    public double Confidence { get; init; }

    public IReadOnlyList<Prediction> Predictions { get; init; } = [];

    public double? Target { get; init; }

    public IReadOnlyList<Solution> Solutions { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
