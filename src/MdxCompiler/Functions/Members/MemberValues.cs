using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Members;

/// <summary>Functions that read the cell at a member.</summary>
[FunctionFamily("Members")]
internal static class MemberValues
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Value",
            CallForm.Property,
            TypeKind.Value,
            [new("tuple", TypeKind.Tuple)],
            "The cell at a member or tuple.",
            "[Measures].[Profit].Value")
        {
            Binding = (call, binder) => binder.Scalar(call[0]),
        },
        new SpecialForm(
            "ValidMeasure", CallForm.Function, TypeKind.Value, [new("tuple", TypeKind.Tuple)],
            "In a virtual cube, the cell with each hierarchy that does not apply to its measure at the All member.",
            "ValidMeasure([Measures].[Store Sales])")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            Binding = BindValidMeasure,
            Lowering = LowerValidMeasure,
        },
        new SpecialForm(
            "LastNonEmpty", CallForm.Function, TypeKind.Member, [Takes.Set, new("value", TypeKind.Value)],
            "The last member of the set at which the value is not empty.",
            "LastNonEmpty([Time].[Month].Members, [Measures].[Store Sales])")
        {
            EmptyBehaviour = "The null member where there is none.",
            Binding = (call, binder) => call.Type.Shape.Length > 1
                ? binder.Error(
                    Problems.InvalidCall("LastNonEmpty", "it takes a set of members, not of tuples."), call[0].Syntax)
                : call,
            Lowering = LowerLastNonEmpty,
        },
    ];

    public static Member MemberFromEnd(TupleSet set, int index) => set.MemberAt(set.Count - 1 - index);

    public static Member ValidMember(EvaluationContext context, Member measure, Member current) =>
        measure.IsCalculated
            ? throw new EvaluationException(Problems.ValidMeasureOfCalculated(context.Members.UniqueNameOf(measure)))
        : measure.IsNull || context.Program.Facts.LinkedTo(measure).Contains(current.Hierarchy) ? current
        : context.HierarchyOf(current).TotalMember;

    // The hierarchies that do not apply to a stored measure, or to some one of them where it is not known which.
    private static IEnumerable<Hierarchy> Unlinked(Cube cube, Member? measure)
    {
        IEnumerable<Member> measures = measure is { IsCalculated: false } stored
            ? [stored]
            : Enumerable.Range(1, cube.Facts.Sources.Length).Select(index => new Member(0, index));
        return cube.Schema.Hierarchies.Skip(1)
            .Where(hierarchy => measures.Any(one => !cube.Facts.LinkedTo(one).Contains(hierarchy.Ordinal)));
    }

    private static BoundExpression BindValidMeasure(BoundCall call, Binder binder)
    {
        var cell = (BoundCell)binder.Scalar(call[0]);
        Hierarchy[] unlinked = [.. Unlinked(binder.Session.Cube.Cube, cell.Measure)];
        return unlinked.Length == 0 ? cell : cell.Measure switch
        {
            null => call,
            { IsCalculated: true } measure =>
                binder.Error(
                    Problems.ValidMeasureOfCalculated(binder.Session.Members.UniqueNameOf(measure)), call[0].Syntax),
            _ =>
                cell with
                {
                    Coordinates =
                    [
                        .. cell.Coordinates,
                        .. unlinked.Select(hierarchy => Binder.Constant(call.Syntax, hierarchy.TotalMember))
                    ]
                },
        };
    }

    private static IrNode LowerValidMeasure(BoundCall call, Lowerer ir)
    {
        IrNode cell = ir.Cell(null, typeof(CellValue));
        foreach (Hierarchy hierarchy in Unlinked(ir.Session.Cube.Cube, null))
        {
            IrNode member = Call(ValidMember, new IrCurrent(0), new IrCurrent(hierarchy.Ordinal));
            cell = new IrScope(HierarchySet.Of(hierarchy.Ordinal), member, cell);
        }

        return ir.At([call[0]], cell);
    }

    // The loop runs from the end, and reads no more cells once it has found a member.
    private static IrNode LowerLastNonEmpty(BoundCall call, Lowerer ir)
    {
        IrNode none = Constant(new Member(call.Type.Hierarchies.Ordinals().FirstOrDefault(), 0));
        IrVariable found = new(typeof(Member), "found");
        IrVariable index = new(typeof(int), "index");
        return call.Type.Shape.IsEmpty ? none : Let(ir.Lower(call[0]), "set", set =>
        {
            IrNode candidate = Let(Call(MemberFromEnd, set, index), "member", member =>
                If(new IrScope(call.Type.Hierarchies, member, IsEmpty(Unboxed(ir.Lower(call[1])))), found, member));
            return new IrLoop(found, index, Call(SetAlgebra.Count, set), none, If(IsEmpty(found), candidate, found));
        });
    }
}
