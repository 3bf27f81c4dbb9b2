namespace Cardan.Rig.Service.Studies;

/// <summary>What a user asks of a regression, in the words of the command line.</summary>
/// <param name="Y">The response: a column, or a formula of columns.</param>
internal sealed record RegressionRequest(string Y)
{
    /// <summary>Null searches for a model, and takes the best.</summary>
    public string? Terms { get; init; }

    /// <summary>
    /// The columns that the search may use, with commas between them. Null leaves the choice to <see cref="StudyColumns.Factors"/>.
    /// </summary>
    public string? Factors { get; init; }

    public bool NoIntercept { get; init; }

    /// <summary>Points, each as <c>name=value,name=value</c>.</summary>
    public IReadOnlyList<string> Predict { get; init; } = [];

    /// <summary>A wanted response, for which the factors that are not held are found.</summary>
    public double? Target { get; init; }

    /// <summary>As <c>name=value,name=value</c>.</summary>
    public string? Hold { get; init; }

    public double Confidence { get; init; } = 0.95;
}
