using EegRegistry.Cli;

return await CommandLine.Run(args, Terminal.OfConsole());
