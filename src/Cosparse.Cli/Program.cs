using Cosparse.Cli;

WarmUp.Begin(args);
using var interruption = new Interruption();
return Launched.Run(args, Terminal.OfProcess(), interruption.Token);
