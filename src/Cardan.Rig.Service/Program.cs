using Cardan.Rig.Service.Commands;

return await CommandLine.RunAsync(args);
