using System.CommandLine;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Commands;

/// <summary>The options by which a study of the model gets its driveline: typed joints, or else the rig's configuration.</summary>
internal sealed class LayoutOptions(string jointHelp)
{
    private readonly Option<string[]> _joints = new("--joint")
    {
        Description = $"{jointHelp} Default: the configuration's joints.",
        HelpName = "J",
    };
    private readonly NumberOption _inertia = new("--inertia", "I", "The output side's inertia in kg·m², for the torque.") { Least = 0 };
    private readonly Option<string?> _config = CommonOptions.Config();

    public void AddTo(Command command)
    {
        command.Options.Insert(0, _joints);
        command.Add(_inertia);
        command.Add(_config);
    }

    /// <summary>
    /// A configuration that was not named is read only for want of joints, so typed ones give the same result in any folder.
    /// </summary>
    /// <exception cref="BadInputException">There are neither joints nor a configuration.</exception>
    public (string[] Joints, BenchSetup? Rig, double? Inertia, string? ConfigPath) Read(ParseResult parsed)
    {
        var (joints, path) = (parsed.GetValue(_joints) ?? [], parsed.GetValue(_config));
        var configuration = joints is [] || path is not null ? ConfigurationFile.Load(path) : null;
        if (joints is [] && configuration?.FilePath is null)
        {
            throw new BadInputException("Give the driveline with --joint, once for each joint, or with --config.");
        }

        var rig = configuration?.ToSetup();
        return (joints, rig, _inertia.In(parsed) ?? (rig?.OutputInertia > 0 ? rig.OutputInertia : null), configuration?.FilePath);
    }
}
