using System.Globalization;
using System.Text.RegularExpressions;
using Cardan.Core;
using Cardan.Core.Statistics.Regression;
using MathNet.Numerics;

namespace Cardan.Rig.Service.Studies;

/// <summary>A regression as a user asks for it: fit or find a model, then predict from it and invert it.</summary>
internal sealed partial class RegressionStudy
{
    /// <summary>The column of a saved table that names each row's line or run.</summary>
    public const string SourceColumn = "source";

    private const int MaxPredictions = 1000;
    private const int InverseSteps = 9;
    private const int MostPartsInName = 8;

    private readonly StudyData _data;
    private readonly RegressionFit _fit;
    private readonly List<string> _warnings;

    /// <exception cref="BadInputException">The request cannot be read, or the data cannot answer it.</exception>
    public RegressionStudy(StudyData data, RegressionRequest request)
    {
        Check(request, data.Table);
        var search = string.IsNullOrWhiteSpace(request.Terms)
            ? new ModelSearch(data.Table, request.Y, Factors(request, data.Table), !request.NoIntercept)
            : null;
        _data = data;
        _fit = search?.Ranked[0].Fit ?? new RegressionFit(data.Table, request.Y, request.Terms!, !request.NoIntercept);
        _warnings = [.. data.Warnings, .. _fit.Warnings];
        if (search?.Ranked.Count > 1)
        {
            _warnings.Add(
                $"This model is the best of {search.Ranked.Count} tried on the same rows, so its p values and intervals are optimistic.");
        }

        Report = new RegressionReport(_fit, search?.Ranked[0].Form)
        {
            Theory = Theory(),
            Correlation = search?.Correlation,
            Paired = [.. search?.Paired.Select(model => new FitReport(model.Fit, model.Form)) ?? []],
            Models = [.. search?.Ranked.Select(model => new FitReport(model.Fit, model.Form)) ?? []],
            Confidence = request.Confidence,
            Predictions = [.. request.Predict.Select(point => Predict(point, request.Confidence))],
            Target = request.Target,
            Solutions = request.Target is { } target ? Solve(target, Point(request.Hold ?? ""), request.Confidence) : [],
            Warnings = [.. _warnings.Distinct()],
        };
    }

    public RegressionReport Report { get; }

    public StudyDocument Document() => RegressionDocument.Of(_data, Report);

    /// <summary>The chosen model alone: its coefficients, figures and plots.</summary>
    public StudySection Model() => RegressionDocument.Model(_data.Table, Report);

    /// <summary>The table, with each row's fitted value and residual.</summary>
    public NumberTable FittedRows()
    {
        var table = _data.Table;
        var (fitted, residuals) = (Generate.Repeat(table.Rows, double.NaN), Generate.Repeat(table.Rows, double.NaN));
        foreach (var (row, observed, residual) in _fit.Observations)
        {
            (fitted[row], residuals[row]) = (observed - residual, residual);
        }

        // A table that was saved here before keeps its old results under other names.
        string Kept(string name) => name is "fitted" or "residual" or SourceColumn ? Unused(name) : name;
        string Unused(string name) => table.Columns.Contains(name) ? Unused($"old_{name}") : name;
        return new(
            [.. table.Columns.Select(name => (Kept(name), table[name].ToArray())), ("fitted", fitted), ("residual", residuals)],
            table.RowName);
    }

    private static IReadOnlyList<string> Factors(RegressionRequest request, NumberTable table) =>
        request.Factors is null ? StudyColumns.Factors(table) : [.. Names(request.Factors.Split(','), table)];

    // A column's name may hold commas itself, so the longest run of parts that names a column is taken.
    private static IEnumerable<string> Names(string[] parts, NumberTable table)
    {
        for (int from = 0, count; from < parts.Length; from += count)
        {
            string Joined(int length) => string.Join(',', parts, from, length).Trim();
            count = Enumerable.Range(1, Math.Min(parts.Length - from, MostPartsInName))
                .LastOrDefault(length => table.Columns.Contains(Joined(length), StringComparer.OrdinalIgnoreCase), 1);
            yield return Joined(count);
        }
    }

    private static void Check(RegressionRequest request, NumberTable table)
    {
        var fault = request switch
        {
            _ when string.IsNullOrWhiteSpace(request.Y) =>
                $"Name the response with --y. The columns are: {string.Join(", ", table.Columns)}.",
            { Factors: not null } when !string.IsNullOrWhiteSpace(request.Terms) =>
                "Give either the terms of a model or the factors to search among, not both.",
            { Target: null } when !string.IsNullOrWhiteSpace(request.Hold) => "Holding a factor needs a target to solve for.",
            { Confidence: not (>= 0.5 and <= 0.9999) } => $"The confidence level is {request.Confidence}, and must be from 0.5 to 0.9999.",
            { Predict.Count: > MaxPredictions } => $"At most {MaxPredictions} points can be predicted at once.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }
    }

    private FitReport? Theory()
    {
        var column = StudyColumns.Theory(_fit.Response);
        try
        {
            return _data.Table.Columns.Contains(column) ? new(_fit.Refit(_data.Table, column)) : null;
        }
        catch (BadInputException refusal)
        {
            _warnings.Add($"There is no theoretical law to compare with. {refusal.Message}");
            return null;
        }
    }

    private Prediction Predict(string point, double confidence)
    {
        var prediction = _fit.Predict(Point(point), confidence);
        if (prediction.Extrapolation is { } why)
        {
            _warnings.Add($"The prediction at {point} is an extrapolation: {why}.");
        }

        return prediction;
    }

    // One equation fixes one factor. A second free factor is stepped across its range, which traces the curve of answers.
    private Solution[] Solve(double target, Dictionary<string, double> held, double confidence)
    {
        if (_fit.Factors.Where(factor => !held.ContainsKey(factor.Name)).ToArray() is not [var unknown, .. var free])
        {
            throw new BadInputException("Every factor of the model is held, so none is left to solve for.");
        }

        foreach (var factor in free.Skip(1))
        {
            held[factor.Name] = factor.Mean;
            _warnings.Add($"{factor.Name} is held at its mean, {StudyDocument.Digits(factor.Mean)}.");
        }

        var settings = free is [var stepped, ..]
            ? Generate.LinearSpaced(InverseSteps, stepped.Min, stepped.Max)
                .Select(value => new Dictionary<string, double>(held) { [stepped.Name] = value })
            : [held];
        Solution[] solutions = [.. settings.SelectMany(setting => _fit.Solve(target, unknown.Name, setting, confidence))];
        if (solutions is [])
        {
            _warnings.Add($"No {unknown.Name} in or near the range of the data gives {_fit.Response} = {StudyDocument.Digits(target)}.");
        }
        else if (solutions.Where(solution => solution.Extrapolation is not null).ToArray() is [var first, ..] outside)
        {
            _warnings.Add($"Extrapolation in {outside.Length} of {solutions.Length} solutions. In the first, {first.Extrapolation}.");
        }

        return solutions;
    }

    private Dictionary<string, double> Point(string text)
    {
        // With one factor, its name may be left out.
        var named = _fit.Factors is [var only] && !string.IsNullOrWhiteSpace(text) && !text.Contains('=')
            ? $"{only.Name}={text}"
            : text.Trim();
        var settings = Setting().Matches(named);
        if (settings.Sum(setting => setting.Length) != named.Length)
        {
            throw new BadInputException($"'{text}' is not name=value,name=value. Write decimals with a point.");
        }

        Dictionary<string, double> point = [];
        foreach (var (name, typed) in settings.Select(
            setting => (_data.Table.Find(setting.Groups[1].Value.Trim()), setting.Groups[2].Value)))
        {
            if (!double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
            {
                throw new BadInputException($"In '{text}', the value of {name} is not a number.");
            }

            if (_fit.Factors.All(factor => factor.Name != name))
            {
                _warnings.Add($"The model has no term in {name}, so the value given for it has no effect.");
            }
            else if (!point.TryAdd(name, value))
            {
                throw new BadInputException($"'{text}' gives {name} twice.");
            }
        }

        return point;
    }

    [GeneratedRegex(@"\G([^=]+)=([^,]*)(?:,|$)")]
    private static partial Regex Setting();
}
