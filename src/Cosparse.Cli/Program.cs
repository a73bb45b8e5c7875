using Cosparse.Cli;

using var interruption = new Interruption();
return Launched.Run(args, Terminal.OfProcess(), interruption.Token);
