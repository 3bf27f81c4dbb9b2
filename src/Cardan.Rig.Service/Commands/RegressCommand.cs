using System.CommandLine;
using Cardan.Core;
using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan regress</c>: correlation and regression on a table or across stored runs.</summary>
internal static class RegressCommand
{
    public static Command Create()
    {
        var file = new Argument<string?>("table")
        {
            Description =
                "A table saved as text or as a workbook, such as a sweep's CSV, " +
                $"of at most {SavedTable.MaxRows:N0} rows and {SavedTable.MaxColumns} columns.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var runs = new Option<string[]>("--runs")
        {
            Description = "Use stored runs instead, one row each: their ids, or 'all'.",
            HelpName = "RUN…",
            AllowMultipleArgumentsPerToken = true,
        };
        var y = new Option<string>("--y")
        {
            Description = "The response: a column or a formula. Left out, the columns are listed.",
            HelpName = "COLUMN",
        };
        var terms = new Option<string>("--terms")
        {
            Description = $"The model: at most {RegressionFit.MaxTerms} terms, as in \"x,x^2,1/x,x*z\". Default: the best of a search.",
            HelpName = "T,T,…",
        };
        var factors = new Option<string>("--factors")
        {
            Description = $"The columns that the search may use, at most {ModelSearch.MaxFactors}. Default: those that vary.",
            HelpName = "A,B,…",
        };
        var noIntercept = new Option<bool>("--no-intercept") { Description = "Force the fit through zero." };
        var predict = new Option<string[]>("--predict")
        {
            Description = "A point at which to predict; repeat for more.",
            HelpName = "A=1,B=2",
        };
        var target = new NumberOption("--target", "VALUE", "Find the factors that give this response.");
        var hold = new Option<string>("--hold")
        {
            Description = "Factors that stay fixed while the target is sought.",
            HelpName = "A=1,B=2",
        };
        var confidence = new NumberOption("--confidence", "LEVEL", "The intervals' level. Default: 0.95.");
        var table = new Option<string>("--out")
        {
            Description = "Also write the rows with fitted values and residuals, as .csv or .parquet.",
            HelpName = "FILE",
        };
        var mark = new Option<string>("--decimal") { Description = "The table's decimal mark, where its numbers leave it open." }
            .AcceptOnlyFromAmong("point", "comma");
        var sheet = CommonOptions.Sheet();
        var config = CommonOptions.Config();
        var output = new StudyOutput();
        var command = new Command("regress", "Fit a law to a table, a sweep or stored runs; predict from it, or invert it.")
        {
            file, runs, y, terms, factors, noIntercept, predict, target, hold, confidence, table, mark, sheet, config,
        };
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(file);
            var rig = parsed.GetValue(runs) is [_, ..] ? ConfigurationFile.Load(parsed.GetValue(config)) : null;
            var data = (path, rig) switch
            {
                (not null, null) => SavedTable.Read(
                    path, Enum.Parse<DecimalMark>(parsed.GetValue(mark) ?? "unknown", ignoreCase: true), parsed.GetValue(sheet)),
                (null, not null) => Runs(new RunStore(rig.Storage.Directory), parsed.GetRequiredValue(runs)),
                _ => throw new BadInputException("Give either a table's file or --runs. See 'cardan regress --help'."),
            };
            var request = new RegressionRequest(parsed.GetValue(y) ?? "")
            {
                Terms = parsed.GetValue(terms),
                Factors = parsed.GetValue(factors),
                NoIntercept = parsed.GetValue(noIntercept),
                Predict = parsed.GetValue(predict) ?? [],
                Target = target.In(parsed),
                Hold = parsed.GetValue(hold),
            };
            var study = new RegressionStudy(data, request with { Confidence = confidence.In(parsed) ?? request.Confidence });
            if (parsed.GetValue(table) is { } rows)
            {
                StudyOutput.Save(rows, study.FittedRows(), RegressionStudy.SourceColumn, path, rig?.FilePath);
            }

            output.Write(parsed, study.Report, study.Document(), path, rig?.FilePath, parsed.GetValue(table));
        });
        return command;
    }

    private static StudyData Runs(RunStore store, string[] typed) => typed is ["all"]
        ? RunTable.OfAll(store)
        : RunTable.Of(store, typed.SelectMany(RunStore.SplitIds));
}
