using System.CommandLine;
using System.Text;
using Cardan.Core;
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
            Description = "A board that prints time_us,input,output. Default: the simulator.",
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
                if (File.Exists(path) && !parsed.GetValue(force))
                {
                    throw new BadInputException($"{path} exists already. Give another name with --out, or replace it with --force.");
                }

                Write(path, ConfigurationTemplate.For(parsed.GetValue(port)), schema);
                var run = path == ConfigurationFile.DefaultName ? "cardan run" : $"cardan run --config {path}";
                Console.WriteLine($"Wrote {path}. Put in your angles, encoders and ports, then start the bench with '{run}'.");
            }

            Write(schema, ConfigurationSchema.Generate());
            Console.WriteLine($"Wrote {schema}, with which an editor completes and checks the keys.");
        });
        return command;
    }

    private static void Write(string path, string text, string? mustNotBe = null)
    {
        using var file = new OutputFile(path, mustNotBe);
        file.Stream.Write(Encoding.UTF8.GetBytes(text));
        file.Commit();
    }
}
