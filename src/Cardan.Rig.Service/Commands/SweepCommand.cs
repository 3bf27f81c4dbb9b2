using System.CommandLine;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan sweep</c>: the model over a grid.</summary>
internal static class SweepCommand
{
    public static Command Create()
    {
        var layout = new LayoutOptions($"{JointArgument.Help} Any number may be a range, as in 5:25:5,phase=-20:20:2.");
        var rpm = new Option<string>("--rpm")
        {
            Description = "The input's speeds: numbers or ranges.",
            Required = true,
            HelpName = "N,N,…",
        };
        var epsilon = new Option<string>("--epsilon")
        {
            Description = "The input's accelerations, in rad/s². Default: 0.",
            HelpName = "E,E,…",
        };
        var at = new Option<string>("--at")
        {
            Description = "Input angles, such as 0:360:5. Default: only the peaks of a turn.",
            HelpName = "DEG,DEG,…",
        };
        var plotted = new Option<string>("--axes")
        {
            Description = "The one or two columns that the page plots against.",
            HelpName = "X,Y",
        };
        var table = new Option<string>("--out") { Description = "Also write every row, as .csv or .parquet.", HelpName = "FILE" };
        var output = new StudyOutput();
        var command = new Command(
            "sweep",
            "Compute ω, ε, torque and non-uniformity over a grid. A range is FROM:TO:STEP. " +
            $"At most {Sweep.MaxCases:N0} cases and {Sweep.MaxRows:N0} rows.")
        {
            rpm, epsilon, at, plotted, table,
        };
        layout.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            double[]? Values(Option<string> option) => parsed.GetValue(option) is { } text ? SweepArgument.Values(text, option.Name) : null;

            var (typed, rig, inertia, config) = layout.Read(parsed);
            var path = parsed.GetValue(table);
            if (path is not null)
            {
                // A wrong name should not have to wait for a long sweep.
                TableWriter.FormatOf(path);
            }

            var joints = typed is []
                ? rig!.Driveline.Joints.Select((joint, n) => SweepArgument.Fixed(joint, n + 1))
                : typed.Select((text, n) => SweepArgument.Joint(text, n + 1));
            var sweep = new Sweep([.. joints], Values(rpm)!, Values(epsilon) ?? [0], Values(at) ?? [], inertia);
            var document = new SweepDocument(sweep, parsed.GetValue(plotted)?.Split(',', StringSplitOptions.TrimEntries) ?? []).Document();
            if (path is not null)
            {
                StudyOutput.Save(path, sweep.Table, label: null, config);
            }

            var rows = Enumerable.Range(0, sweep.Table.Rows)
                .Select(row => sweep.Table.Columns.ToDictionary(name => name, name => sweep.Table[name][row]));
            output.Write(parsed, new { sweep.Axes, Rows = rows }, document, config, path);
        });
        return command;
    }
}
