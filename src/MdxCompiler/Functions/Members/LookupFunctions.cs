using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Finds things by a name in a text. A text that is a constant is looked up once, when the query is compiled.
/// </summary>
[FunctionFamily("Names in text")]
internal static class LookupFunctions
{
    private const string EmptyFails = "An empty text is an error.";

    private static readonly Parameter Text = new("text", TypeKind.Text);
    private static readonly ImmutableArray<Parameter> TextAndHierarchies =
        [Text, new("hierarchy", TypeKind.Hierarchy), Takes.Many("more", TypeKind.Hierarchy)];

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "StrToMember",
            CallForm.Function,
            TypeKind.Member,
            [Text],
            "The member that the text names.",
            "StrToMember('[Time].[' || '2020]')")
        {
            Traits = FunctionTraits.ReadsMemberNames,
            EmptyBehaviour = EmptyFails,
            Binding = (call, binder) => Known(call, binder) is Member member
                ? Reached(call, binder, member)
                : Finding(call, binder, [HierarchiesOf(call[0], binder)]),
            Lowering = (call, ir) => LowerFinding(StrToMember, call, ir),
        },
        new SpecialForm(
            "StrToTuple", CallForm.Function, TypeKind.Tuple, TextAndHierarchies,
            "The tuple that the text spells out, with a member of each hierarchy given.",
            "StrToTuple('([Time].[2020], [Channel].[Store])', [Time], [Channel])")
        {
            Traits = FunctionTraits.ReadsMemberNames,
            EmptyBehaviour = EmptyFails,
            Binding = BindShaped,
            Lowering = (call, ir) =>
                LowerFinding(call.Kind == TypeKind.Member ? StrToLoneMember : (Delegate)StrToTuple, call, ir),
        },
        new SpecialForm(
            "StrToSet", CallForm.Function, TypeKind.Set, TextAndHierarchies,
            "The members or tuples that the text lists, of the hierarchies given.",
            "StrToSet('{[Time].[2019], [Time].[2020]}', [Time])")
        {
            Traits = FunctionTraits.ReadsMemberNames,
            EmptyBehaviour = EmptyFails,
            Binding = BindShaped,
            Lowering = (call, ir) => LowerFinding(StrToSet, call, ir),
        },
        new SpecialForm(
            "Levels",
            CallForm.Function,
            TypeKind.Level,
            [Text],
            "The level that the text names.",
            "Levels('[Time].[Year]').Name")
        {
            EmptyBehaviour = EmptyFails,
            Binding = (call, binder) =>
                Known(call, binder) is Level level ? Binder.Constant(call.Syntax, level) : OfAnyHierarchy(call, binder),
            Lowering = (call, ir) => Call(LevelNamed, ir.Lower(call[0])),
        },
        new SpecialForm(
            "Dimensions", CallForm.Function, TypeKind.Hierarchy, [new("ordinal", TypeKind.Number)],
            "The hierarchy with that number, from 0 for Measures.", "Dimensions(1).Name")
        {
            Binding = (call, binder) => call[0] is BoundConstant { Value: Number ordinal }
                && binder.Schema.Hierarchies.ElementAtOrDefault(Values.ToInteger(ordinal)) is { } known
                ? Binder.Constant(call.Syntax, known)
                : OfAnyHierarchy(call, binder),
            Lowering = (call, ir) => Call(Structure.HierarchyAt, ir.Lower(call[0])),
        },
        new SpecialForm(
            "Dimensions",
            CallForm.Function,
            TypeKind.Hierarchy,
            [Text],
            "The hierarchy that the text names.",
            "Dimensions('Time.Weekly').Name")
        {
            EmptyBehaviour = EmptyFails,
            Binding = (call, binder) =>
                AsHierarchy(Known(call, binder)) is { } known
                    ? Binder.Constant(call.Syntax, known)
                    : OfAnyHierarchy(call, binder),
            Lowering = (call, ir) => Call(HierarchyNamed, ir.Lower(call[0])),
        },
    ];

    public static Member StrToMember(EvaluationContext context, string? text, BoundShape shape) =>
        NameText.Of(context, text).ReadMember(shape.Positions[0]);

    public static Member StrToLoneMember(EvaluationContext context, string? text, BoundShape shape) =>
        StrToTuple(context, text, shape).Members[0];

    public static MemberTuple StrToTuple(EvaluationContext context, string? text, BoundShape shape) =>
        NameText.Of(context, text).ReadSingleTuple(shape.Positions);

    public static TupleSet StrToSet(EvaluationContext context, string? text, BoundShape shape) =>
        NameText.Of(context, text).ReadSet(context, shape.Positions);

    public static Level LevelNamed(EvaluationContext context, string? name) =>
        NameText.Of(context, name).Find() as Level
        ?? throw new EvaluationException(Problems.ElementNotFound("Level", name!, ""));

    public static Hierarchy HierarchyNamed(EvaluationContext context, string? name)
    {
        foreach (Hierarchy hierarchy in context.Schema.Hierarchies)
        {
            if (hierarchy.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return hierarchy;
            }
        }

        return AsHierarchy(NameText.Of(context, name).Find())
            ?? throw new EvaluationException(Problems.ElementNotFound("Hierarchy", name!, ""));
    }

    private static Hierarchy? AsHierarchy(object? found) =>
        found is Dimension dimension ? dimension.Hierarchies[0] : found as Hierarchy;

    // A constant that names nothing is left to fail at run time, since that branch may never be evaluated.
    private static object? Known(BoundCall call, Binder binder) =>
        call[0] is BoundConstant { Value: string text } ? Read(text, binder).Find() : null;

    private static NameText Read(string text, Binder binder) =>
        new(text, binder.Session.Members, binder.Session.Budget.Limits);

    private static BoundCall OfAnyHierarchy(BoundCall call, Binder binder) =>
        call with { Type = MdxType.Of(call.Kind, binder.Schema.AllHierarchies) };

    private static BoundConstant Reached(BoundCall call, Binder binder, Member member)
    {
        binder.Session.Reach(member);
        return Binder.Constant(call.Syntax, member);
    }

    // In '[Time].[' || x || ']' the first part tells the dimension, so that the others need not be provided for.
    private static HierarchySet HierarchiesOf(BoundExpression text, Binder binder) => text switch
    {
        BoundConstant { Value: string start } => Read(start, binder).HierarchiesOfPrefix(),
        _ when text.Calls(FunctionTraits.JoinsTexts) => HierarchiesOf(text.Children[0], binder),
        BoundConversion conversion => HierarchiesOf(conversion.Operand, binder),
        _ => binder.Schema.AllHierarchies,
    };

    private static BoundExpression BindShaped(BoundCall call, Binder binder) =>
        binder.Concatenate(call.Kind, call.Arguments.Skip(1)) is MdxType type
            ? Finding(
                call.Kind == TypeKind.Tuple && type.Shape.Length == 1 ? call with { Type = TypeKind.Member } : call,
                binder,
                type.Shape)
            : new BoundError(call.Syntax);

    private static BoundCall Finding(BoundCall call, Binder binder, ImmutableArray<HierarchySet> shape)
    {
        binder.Session.ReachAllIn(HierarchySet.Union(shape));
        return call with { Type = new MdxType(call.Kind, shape) };
    }

    private static IrCall LowerFinding(Delegate method, BoundCall call, Lowerer ir)
    {
        ir.Methods.EscapeAllIn(call.Type.Hierarchies);
        return Call(method, [ir.Lower(call[0]), Constant(new BoundShape(call.Type.Shape))], effects: Effects.Expensive);
    }
}

/// <summary>The shape that the binder promised for what a text names, for the run to check.</summary>
internal sealed record BoundShape(ImmutableArray<HierarchySet> Positions);
