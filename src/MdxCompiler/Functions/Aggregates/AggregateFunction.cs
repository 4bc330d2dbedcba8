using MdxCompiler.Binding;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>
/// <c>Aggregate</c> combines cells as the current measure combines facts. Sums, counts and extremes are worked out from
/// the parts; a distinct count or a mean cannot be, so there the whole set becomes one coordinate that filters the
/// facts.
/// </summary>
[FunctionFamily("Aggregates")]
internal static class AggregateFunction
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Aggregate",
            CallForm.Function,
            TypeKind.Number,
            [Takes.Set, new("value", TypeKind.Number, DefaultArgument.Omitted)],
            "The set's cells combined as the measure combines facts: added up for a sum, "
            + "counted afresh for a distinct count.",
            "Aggregate({[Time].[2019], [Time].[2020]}, [Measures].[Customer Count])")
        {
            Traits = FunctionTraits.AggregatesSet,
            EmptyBehaviour = "Empty for an empty set.",
            Lowering = (call, ir) => Lower(UnrelatedDimensions.Ignore(call, ir), ir),
        },
    ];

    public static MemberTuple AsOneCoordinate(EvaluationContext context, TupleSet set)
    {
        TupleSet stored = WithoutAggregates(context, set);
        return stored.Count == 0 ? MemberTuple.Null : context.Dispatcher.StandInFor(stored);
    }

    // Replaces members that are aggregates themselves with their parts, so that what they share is counted once.
    private static TupleSet WithoutAggregates(EvaluationContext context, TupleSet set) =>
        Lineage.ReplaceCalculated(context, set, member => PartsOf(context, member));

    private static TupleSet? PartsOf(EvaluationContext context, Member member)
    {
        if (Elements.OwnPartsOf(context, member) is not { } parts)
        {
            return null;
        }

        context.Enter(member);
        parts = WithoutAggregates(context, parts);
        context.Leave();
        return parts;
    }

    private static IrNode Lower(BoundCall call, Lowerer ir) => Let(ir.Lower(call[0]), "set", set =>
    {
        IrNode measure = call[1] is BoundCell { Measure: { IsCalculated: false } stored }
            ? Constant(stored)
            : new IrCurrent(0);
        return Let(Call(CellDispatcher.AggregatorOf, measure), "aggregator", aggregator =>
            If(Call(StoredMeasure.CanRollUp, aggregator), FromParts(aggregator), FromFacts()));

        IrNode FromParts(IrNode aggregator) => ir.Loop(
            call[0],
            set,
            "total",
            Empty(typeof(Number)),
            turn => Call(CellDispatcher.Combine, aggregator, turn.State, Value()));

        IrNode FromFacts()
        {
            IrNode whole = MethodFunction.CallUsing(
                ir, Callee.Of(AsOneCoordinate), [set], ContextUse.MemberParts, default, isExpensive: true);
            return Lowerer.At([new Coordinate(whole, call[0].Type.Shape)], Value());
        }

        IrNode Value() => call[1] is BoundOmitted ? ir.Cell(null, typeof(Number)) : ir.Lower(call[1]);
    });
}
