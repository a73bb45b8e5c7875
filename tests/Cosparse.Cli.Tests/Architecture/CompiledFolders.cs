using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Cosparse.Cli.Tests;

/// <summary>A type in one folder of <c>src</c> that names a type in another, such as <c>Cosparse/Solvers</c>.</summary>
internal sealed record Use(string From, string To, Type User, Type Used)
{
    public override string ToString() => $"{From} → {To}: {User.Name} uses {Used.Name}";
}

/// <summary>
/// Reads from assemblies which folders use which. The embedded symbols give each type's file, and its signatures and
/// instructions give what it uses. A constant is compiled to its value, and so leaves no trace.
/// </summary>
internal static class CompiledFolders
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly
        | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    // The record in portable symbols that names the file of a type with no code, such as an enum.
    private static readonly Guid TypeDefinitionDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    public static Use[] UsesIn(params Assembly[] assemblies)
    {
        Dictionary<Type, string> folders = assemblies.SelectMany(FoldersOfTypes).ToDictionary();
        return
        [
            .. from type in assemblies.SelectMany(assembly => assembly.GetTypes())
               let user = Outermost(type)
               where folders.ContainsKey(user)
               from used in NamedBy(type).Distinct().SelectMany(PartsOf).Distinct()
               where folders.ContainsKey(used) && folders[used] != folders[user]
               select new Use(folders[user], folders[used], user, used),
        ];
    }

    /// <summary>The internal types of a library that a client names, and the internal members of public ones.</summary>
    public static IEnumerable<(Type User, string Folder, string Name)> InternalsUsedBy(
        Assembly client, Assembly library)
    {
        Dictionary<Type, string> folders = FoldersOfTypes(library).ToDictionary();
        var types =
            from user in client.GetTypes()
            from used in NamedBy(user).Distinct().SelectMany(PartsOf)
            where folders.ContainsKey(used) && !used.IsPublic
            select (Outermost(user), folders[used], used.Name);
        var members =
            from user in client.GetTypes()
            from member in MethodsOf(user).SelectMany(MembersInCodeOf)
            where member is MethodBase { IsAssembly: true } or FieldInfo { IsAssembly: true }
            let holder = member.DeclaringType is { IsGenericType: true } generic
                ? Outermost(generic.GetGenericTypeDefinition())
                : Outermost(member.DeclaringType!)
            where folders.ContainsKey(holder) && holder.IsPublic
            select (Outermost(user), folders[holder], $"{holder.Name}.{member.Name}");
        return types.Concat(members).Distinct();
    }

    private static List<(Type Type, string Folder)> FoldersOfTypes(Assembly assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly.Location));
        using MetadataReaderProvider embedded = image.ReadEmbeddedPortablePdbDebugDirectoryData(
            image.ReadDebugDirectory().Single(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb));
        MetadataReader symbols = embedded.GetMetadataReader();
        return
        [
            .. from type in assembly.GetTypes()
               where !type.IsNested && type.Namespace?.StartsWith("Cosparse", StringComparison.Ordinal) == true
               let file = FilesOf(type, symbols).Select(each => symbols.GetString(symbols.GetDocument(each).Name))
                   .MinBy(path => path.Length) ?? throw new InvalidOperationException($"{type} has no file.")
               select (type, file["src/".Length..file.LastIndexOf('/')]),
        ];
    }

    private static IEnumerable<DocumentHandle> FilesOf(Type type, MetadataReader symbols) => MethodsOf(type)
        .Select(method => MetadataTokens.MethodDefinitionHandle(method.MetadataToken))
        .Select(method => symbols.GetMethodDebugInformation(method).Document)
        .Concat(symbols.GetCustomDebugInformation(MetadataTokens.EntityHandle(type.MetadataToken))
            .Select(symbols.GetCustomDebugInformation)
            .Where(note => symbols.GetGuid(note.Kind) == TypeDefinitionDocuments)
            .Select(note => MetadataTokens.DocumentHandle(symbols.GetBlobReader(note.Value).ReadCompressedInteger())))
        .Where(file => !file.IsNil)
        .Concat(type.GetNestedTypes(Declared).SelectMany(nested => FilesOf(nested, symbols)));

    public static MethodBase[] MethodsOf(Type type) =>
        [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];

    private static IEnumerable<Type?> NamedBy(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields(Declared).Select(each => each.FieldType),
        .. type.GetMethods(Declared).Select(method => method.ReturnType),
        .. MethodsOf(type).SelectMany(method => method.GetParameters()).Select(each => each.ParameterType),
        .. MethodsOf(type).SelectMany(MembersInCodeOf).SelectMany(member => (Type?[])
        [
            member as Type ?? member.DeclaringType, .. (member as MethodInfo)?.GetGenericArguments() ?? [],
        ]),
    ];

    private static IEnumerable<MemberInfo> MembersInCodeOf(MethodBase method) =>
        Instruction.AllOf(method).Select(each => each.Operand).OfType<MemberInfo>();

    // The top-level types in a name such as List<Shape>[].
    private static IEnumerable<Type> PartsOf(Type? type) =>
        type is null || type.IsGenericParameter ? []
        : type.HasElementType ? PartsOf(type.GetElementType())
        : type.IsConstructedGenericType
            ? type.GenericTypeArguments.Append(type.GetGenericTypeDefinition()).SelectMany(PartsOf)
        : [Outermost(type)];

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;
}
