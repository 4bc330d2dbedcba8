using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>Steps between members, levels, hierarchies and dimensions.</summary>
[FunctionFamily("Levels and hierarchies")]
internal static class Structure
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Conversion(
            "CurrentMember",
            TypeKind.Hierarchy,
            TypeKind.Member,
            "The hierarchy's member in the cell being evaluated.",
            "[Time].CurrentMember"),
        Conversion("Level", TypeKind.Member, TypeKind.Level, "The member's level.", "[Time].[2020].Level.Name"),
        Conversion(
            "Hierarchy",
            TypeKind.Member,
            TypeKind.Hierarchy,
            "The member's hierarchy.",
            "[Time].[2020].Hierarchy.Name"),
        Conversion(
            "Hierarchy", TypeKind.Level, TypeKind.Hierarchy, "The level's hierarchy.", "[Time].[Year].Hierarchy.Name"),
        Conversion(
            "Hierarchy",
            TypeKind.Hierarchy,
            TypeKind.Hierarchy,
            "The hierarchy itself.",
            "[Time.Weekly].Hierarchy.Name"),
        Conversion(
            "Dimension",
            TypeKind.Dimension,
            TypeKind.Dimension,
            "The dimension of a member, level or hierarchy.",
            "[Time.Weekly].Dimension.Name"),
        new SpecialForm(
            "DefaultMember", CallForm.Property, TypeKind.Member, [new("hierarchy", TypeKind.Hierarchy)],
            "The member that is current where a query names none.", "[Time].DefaultMember")
        {
            Binding = BindDefaultMember,
            Lowering = (call, ir) => call[0] is BoundConstant { Value: Hierarchy known }
                ? Build.Constant(known.DefaultMember)
                : Build.Call(DefaultMember, ir.Lower(call[0])),
        },
    ];

    public static Member DefaultMember(Hierarchy hierarchy) => hierarchy.DefaultMember;

    [Function(
        "Ordinal",
        "The level's depth, from 0 at the top.",
        "[Time].[Year].Ordinal",
        Form = CallForm.Property,
        IsInteger = true)]
    public static int Ordinal(Level level) => level.Depth;

    [Function("Levels", "The level at a depth, from 0 at the top.", "[Time].Levels(1).Name", Form = CallForm.Method)]
    public static Level Levels(Hierarchy hierarchy, Number depth) =>
        hierarchy.Levels[IndexBelow(hierarchy.Levels.Count, depth, nameof(Levels))];

    [Function("Levels", "The level of that name.", "[Time].Levels('Year').Ordinal", Form = CallForm.Method)]
    public static Level Levels(Hierarchy hierarchy, string? name)
    {
        for (int depth = 0; depth < hierarchy.Levels.Count; depth++)
        {
            if (hierarchy.Levels[depth].Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return hierarchy.Levels[depth];
            }
        }

        throw new EvaluationException(
            Problems.ElementNotFound(
                "Level", name ?? "", Spelling.Hint(name ?? "", hierarchy.Levels.Select(level => level.Name))));
    }

    [Function("Members", "The stored members of a level.", "[Time].[Year].Members", Form = CallForm.Property)]
    public static TupleSet Members(Level level) => level.Members;

    [Function(
        "Members",
        "The stored members of a hierarchy, each parent before its children.",
        "[Channel].Members",
        Form = CallForm.Property)]
    public static TupleSet Members(Hierarchy hierarchy) => hierarchy.Tree.Preorder;

    public static Hierarchy HierarchyAt(EvaluationContext context, Number ordinal) =>
        context.Schema.Hierarchies[IndexBelow(context.Schema.Hierarchies.Length, ordinal, "Dimensions")];

    private static int IndexBelow(int count, Number index, string function) =>
        Values.ToInteger(index) is var at && (uint)at < (uint)count && !index.IsEmpty
            ? at
            : throw new EvaluationException(Problems.IndexOutOfBounds(function, at, count));

    private static BoundExpression BindDefaultMember(BoundCall call, Binder binder)
    {
        Member calculated = binder.Session.Cube.CalculatedDefaults.FirstOrDefault(member =>
            member.Hierarchy == call.Type.Hierarchies.Single);
        binder.Session.Reach(calculated);
        return calculated.IsNull ? call : Binder.Constant(call.Syntax, calculated);
    }

    private static SpecialForm Conversion(
        string name, TypeKind from, TypeKind to, string description, string example) =>
        new(name, CallForm.Property, to, [new(from.ToString().ToLowerInvariant(), from)], description, example)
        {
            Binding = (call, binder) => binder.Convert(call[0], to),
        };
}
