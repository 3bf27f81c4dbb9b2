using System.CommandLine;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Export;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan init</c>: a configuration to start from, and its schema.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Option<string?>("--out") { Description = $"Default: {ConfigurationFile.DefaultName}.", HelpName = "FILE" };
        var port = new Option<string?>("--port")
        {
            Description = "A board with our sketch: time_us,input,output at 500000 baud. Default: the simulator.",
            HelpName = "PORT",
        };
        var force = new Option<bool>("--force") { Description = "Replace a configuration that exists." };
        var schemaOnly = new Option<bool>("--schema-only") { Description = "Write only the schema, as after an upgrade." };
        var command =
            new Command("init", "Write a commented configuration, and a JSON schema for editors.") { file, port, force, schemaOnly };
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(file) ?? ConfigurationFile.DefaultName;
            var schema = Path.Combine(Path.GetDirectoryName(path) ?? "", ConfigurationSchema.FileName);
            if (!parsed.GetValue(schemaOnly))
            {
                OutputFile.CheckIsNew(path, parsed.GetValue(force));
                OutputFile.WriteText(path, ConfigurationTemplate.For(parsed.GetValue(port)), schema);
                var run = path == ConfigurationFile.DefaultName ? "cardan run" : $"cardan run --config {path}";
                Console.WriteLine($"Wrote {path}. Put in your angles, encoders and ports, then start the bench with '{run}'.");
            }

            OutputFile.WriteText(schema, ConfigurationSchema.Generate());
            Console.WriteLine($"Wrote {schema}, with which an editor completes and checks the keys.");
        });
        return command;
    }
}
