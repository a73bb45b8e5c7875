using System.Reflection;
using System.Reflection.Emit;

namespace Cosparse.Cli.Tests;

/// <summary>Reads the string literals of assemblies, each with the type whose code holds it.</summary>
internal static class CompiledStrings
{
    public static IEnumerable<(string Text, Type Holder)> In(params Assembly[] assemblies) =>
        from method in MethodsIn(assemblies)
        from text in Instruction.AllOf(method).Select(each => each.Operand).OfType<string>()
        select (text, method.DeclaringType!);

    /// <summary>Those that are the first argument of a type's constructor.</summary>
    public static IEnumerable<(string Text, Type Holder)> PassedTo<T>(params Assembly[] assemblies) =>
        from method in MethodsIn(assemblies)
        from text in FirstArguments([.. Instruction.AllOf(method)], typeof(T))
        select (text, method.DeclaringType!);

    private static IEnumerable<MethodBase> MethodsIn(Assembly[] assemblies) =>
        assemblies.SelectMany(assembly => assembly.GetTypes()).SelectMany(CompiledFolders.MethodsOf);

    // Follows the stack, in which each entry stands for the literals that it may be, on any path that leads there.
    private static IEnumerable<string> FirstArguments(Instruction[] code, Type made)
    {
        Dictionary<int, string[][]> atTargets = [];
        string[][] stack = [];
        foreach (Instruction step in code)
        {
            stack = Merged(stack, atTargets.GetValueOrDefault(step.Offset));
            int kept = Math.Max(0, stack.Length - step.Taken);
            bool isMaking = step.Code == OpCodes.Newobj && ((MethodBase)step.Operand!).DeclaringType == made;
            foreach (string text in isMaking ? stack[kept] : [])
            {
                yield return text;
            }

            string[] left = step.Operand is string literal ? [literal] : [];
            stack = [.. stack[..kept], .. Enumerable.Repeat(left, step.Left)];
            if (step.Operand is int target)
            {
                atTargets[target] = Merged(stack, atTargets.GetValueOrDefault(target));
            }

            stack = step.Code.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw ? [] : stack;
        }
    }

    private static string[][] Merged(string[][] one, string[][]? other) =>
        other?.Select((entry, depth) => entry.Union(one.ElementAtOrDefault(depth) ?? []).ToArray()).ToArray() ?? one;
}
