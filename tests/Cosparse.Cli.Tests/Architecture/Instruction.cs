using System.Reflection;
using System.Reflection.Emit;

namespace Cosparse.Cli.Tests;

/// <summary>One instruction of a compiled method.</summary>
/// <param name="Code">What it does.</param>
/// <param name="Offset">Where it starts.</param>
/// <param name="Operand">The member or the string that it names, or the offset that it branches to.</param>
internal sealed record Instruction(OpCode Code, int Offset, object? Operand)
{
    private static readonly Dictionary<ushort, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(each => (OpCode)each.GetValue(null)!)
        .ToDictionary(code => (ushort)code.Value);

    /// <summary>How many values it takes from the stack.</summary>
    public int Taken => Operand is MethodBase method && Code.StackBehaviourPop == StackBehaviour.Varpop
        ? method.GetParameters().Length + (method.IsStatic || Code == OpCodes.Newobj ? 0 : 1)
        : CountOf(Code.StackBehaviourPop);

    /// <summary>How many values it leaves there.</summary>
    public int Left => Operand is MethodBase method && Code.StackBehaviourPush == StackBehaviour.Varpush
        ? (method is MethodInfo info && info.ReturnType != typeof(void) ? 1 : 0)
        : CountOf(Code.StackBehaviourPush);

    public static IEnumerable<Instruction> AllOf(MethodBase method)
    {
        byte[] bytes = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] ofType = method.DeclaringType!.GetGenericArguments();
        Type[] ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : [];
        for (int at = 0; at < bytes.Length;)
        {
            int offset = at;
            OpCode code = Codes[bytes[at++] == 0xFE ? (ushort)(0xFE00 | bytes[at++]) : bytes[offset]];
            yield return new(code, offset, code.OperandType switch
            {
                OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok
                    => method.Module.ResolveMember(BitConverter.ToInt32(bytes, at), ofType, ofMethod),
                OperandType.InlineString => method.Module.ResolveString(BitConverter.ToInt32(bytes, at)),
                OperandType.ShortInlineBrTarget => at + 1 + (sbyte)bytes[at],
                OperandType.InlineBrTarget => at + 4 + BitConverter.ToInt32(bytes, at),
                _ => null,
            });

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(bytes, at)),
                _ => 4,
            };
        }
    }

    // A behaviour's name has a part for each value, as in Popref_popi_pop1.
    private static int CountOf(StackBehaviour behaviour) =>
        behaviour is StackBehaviour.Pop0 or StackBehaviour.Push0 ? 0 : behaviour.ToString().Split('_').Length;
}
