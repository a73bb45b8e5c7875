using Cosparse.Benchmarks;

IBenchmark[] all =
[
    .. typeof(IBenchmark).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
        .Select(type => (IBenchmark)Activator.CreateInstance(type))
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal),
];

if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"No benchmark is named '{unknown}'. Choose from: {string.Join(", ", all.Select(b => b.Name))}.");
    return 2;
}

foreach (IBenchmark benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"## {benchmark.Name}\n");
    benchmark.Run();
    Console.WriteLine();
}

return 0;
