using Cardan.Rig.Service.Commands;

using var console = new UnicodeConsole();
return await CommandLine.RunAsync(args);
