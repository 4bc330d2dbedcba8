using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Functions that look at the result's axes. They find the current row from the current members, not from the place
/// of the cell, so they nest, recurse and are cached like any other expression.
/// </summary>
[FunctionFamily("eazyBI rows and columns")]
internal static class AxisFunctions
{
    private const int Columns = 0;
    private const int Rows = 1;
    private const string NoAxis = "The empty set if there is no such axis.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        VisibleSet("VisibleRowsSet", Rows, "rows"),
        VisibleSet("VisibleColumnsSet", Columns, "columns"),
        new SpecialForm(
            "PreviousRowValue",
            CallForm.Function,
            TypeKind.Any,
            [Takes.Any("value")],
            "The value on the row above.",
            "PreviousRowValue([Measures].[Unit Sales])")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            EmptyBehaviour = "Empty on the first row.",
            Binding = BindScalar,
            Lowering = LowerPreviousRow,
        },
        RunningSum("CumulativeSum", "The sum of the value over the rows down to this one.", RowsOf),
        new SpecialForm(
            "VisibleSeriesSet",
            CallForm.Function,
            TypeKind.Set,
            [],
            "The tuples on rows, or on columns if the measures are on rows, with each fact once: "
            + "a tuple that lies inside another is left out.",
            "Count(VisibleSeriesSet())")
        {
            EmptyBehaviour = NoAxis,
            Binding = (call, binder) => BindSet(call, binder, SeriesAxis(binder.Session)),
            Lowering = (_, ir) => HasRows(ir.Session)
                ? Call(VisibleRows.OutermostOf, SeriesOf(ir).Value)
                : ReadAxis(ir, Rows),
        },
        RunningSum(
            "CumulativeSeriesSum",
            "The running sum along `VisibleSeriesSet()`. Tuples inside another go on from the sum before that one.",
            SeriesOf),
        new SpecialForm(
            "ConstantValue", CallForm.Function, TypeKind.Any, [Takes.Any("value")],
            "The value, evaluated once for the query in the first cell that needs it.",
            "ConstantValue(DateParse('30 days ago'))")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            Binding = (call, binder) =>
                ContextFunctions.Around(call, ContextFunctions.ThatCanBeEmpty(binder, binder.Scalar(call[0]))),
            Lowering = (call, ir) => OnceFor(HierarchySet.None, call[0], ir),
        },
        new SpecialForm(
            "ConstantColumnValue", CallForm.Function, TypeKind.Any, [Takes.Any("value")],
            "The value, evaluated once for each column in the first cell that needs it.",
            "ConstantColumnValue(Avg(VisibleRowsSet(), [Measures].[Unit Sales]))")
        {
            Traits = FunctionTraits.ControlsEvaluation,
            Binding = BindScalar,
            Lowering = (call, ir) => OnceFor(BesideRows(ir.Session), call[0], ir),
        },
    ];

    /// <summary>An axis, if it has been evaluated and its tuples are as long as binding took them to be.</summary>
    public static TupleSet Axis(EvaluationContext context, int axis, int arity) =>
        context.Grid?.Axes is { } axes && axis < axes.Length && axes[axis].Arity == arity ? axes[axis] : TupleSet.Empty;

    public static bool AxesAreReady(EvaluationContext context) => context.Grid is not null;

    private static SpecialForm VisibleSet(string name, int axis, string what) => new(
        name, CallForm.Function, TypeKind.Set, [],
        $"The tuples on {what}, in order. While `NON EMPTY` is being decided, or they are being sorted or filtered, "
        + "those before that.",
        $"Count({name}())")
    {
        EmptyBehaviour = NoAxis,
        Binding = (call, binder) => BindSet(call, binder, axis),
        Lowering = (_, ir) => ReadAxis(ir, axis),
    };

    private static SpecialForm RunningSum(string name, string description, Func<Lowerer, AxisRows> along) => new(
        name, CallForm.Function, TypeKind.Number, [new("value", TypeKind.Number)],
        description, $"{name}([Measures].[Unit Sales])")
    {
        Traits = FunctionTraits.ControlsEvaluation,
        EmptyBehaviour = "Empty values are skipped; the sum is empty until the first that is not.",
        Binding = (call, binder) => NeedingAxes(binder, call),
        Lowering = (call, ir) => LowerSum(call, ir, along(ir)),
    };

    private static BoundExpression BindSet(BoundCall call, Binder binder, int axis) =>
        NeedingAxes(binder, call with { Type = new MdxType(TypeKind.Set, ShapeOf(binder.Session, axis)) });

    private static BoundExpression NeedingAxes(Binder binder, BoundExpression bound)
    {
        binder.Session.AxisReaders.Add(bound.Syntax);
        return bound;
    }

    private static BoundExpression BindScalar(BoundCall call, Binder binder) =>
        NeedingAxes(
            binder, ContextFunctions.Around(call, ContextFunctions.ThatCanBeEmpty(binder, binder.Scalar(call[0]))));

    // An axis that is unknown or missing counts as members of any hierarchy, which fits wherever a formula may use
    // them.
    private static ImmutableArray<HierarchySet> ShapeOf(BindingSession session, int axis) =>
        !session.AxisShapes.IsDefault && axis < session.AxisShapes.Length && session.AxisShapes[axis] is [_, ..] known
            ? known
            : [session.Members.Schema.AllHierarchies];

    private static HierarchySet BesideRows(BindingSession session) =>
        session.AxisShapes.IsDefault
            ? default
            : HierarchySet.Union(session.AxisShapes.Where((_, axis) => axis != Rows).SelectMany(shape => shape));

    private static IrNode ReadAxis(Lowerer ir, int axis)
    {
        ir.Methods.ReadsAxes = true;
        IrNode final = Call(Axis, Literal(axis), Literal(ShapeOf(ir.Session, axis).Length));
        return ir.Session.ProvisionalAxes.ElementAtOrDefault(axis) is { } provisional
            ? If(Call(AxesAreReady), final, ir.Methods.NamedSet(provisional))
            : final;
    }

    // The memo is in a method of its own, so that it stays one however many times the formula around it is inlined.
    private static IrInvoke OnceFor(HierarchySet key, BoundExpression value, Lowerer ir) =>
        new(ir.Methods.Add(MethodKind.Constant, new IrMemo(key, ir.Lower(value))));

    private static bool HasRows(BindingSession session) => session.AxisShapes is { IsDefault: false, Length: > Rows };

    private static int SeriesAxis(BindingSession session) =>
        HasRows(session) && session.AxisShapes[Rows].Contains(HierarchySet.Measures) ? Columns : Rows;

    // A result without a rows axis is a single row.
    private static AxisRows RowsOf(Lowerer ir)
    {
        ImmutableArray<HierarchySet> axis = HasRows(ir.Session) ? ShapeOf(ir.Session, Rows) : [];
        IrNode tuples = HasRows(ir.Session) ? ReadAxis(ir, Rows) : Constant(TupleSet.Unit);
        IrNode rows = Call(VisibleRows.Of, tuples, Literal(axis.IndexOf(HierarchySet.Measures)));
        return new AxisRows(new IrMemo(HierarchySet.None, rows), axis.Remove(HierarchySet.Measures));
    }

    private static AxisRows SeriesOf(Lowerer ir)
    {
        if (!HasRows(ir.Session))
        {
            return RowsOf(ir);
        }

        int axis = SeriesAxis(ir.Session);
        IrNode series = MethodFunction.CallUsing(
            ir, Callee.Of(Series.Of), [ReadAxis(ir, axis)], ContextUse.MemberParts, default, isExpensive: true);
        return new AxisRows(new IrMemo(HierarchySet.None, series), ShapeOf(ir.Session, axis));
    }

    // Gives the body the rows, and the place of the current one.
    private static IrNode WithRows(AxisRows visible, Func<IrNode, IrNode, IrNode> body) =>
        Let(visible.Value, "rows", rows =>
            Let(Call(VisibleRows.CurrentPlace, [rows], HierarchySet.Union(visible.Shape)), "row", place =>
                body(rows, place)));

    private static IrNode LowerPreviousRow(BoundCall call, Lowerer ir)
    {
        AxisRows visible = RowsOf(ir);
        return WithRows(visible, (rows, place) =>
            Lowerer.At([new Coordinate(Call(VisibleRows.Before, rows, place), visible.Shape)], ir.Lower(call[0])));
    }

    // The totals so far are kept for each context apart from the row, and each cell adds only the rows that they lack.
    private static IrNode LowerSum(BoundCall call, Lowerer ir, AxisRows along) => WithRows(along, (rows, place) =>
    {
        ImmutableArray<HierarchySet> shape = along.Shape;
        IrNode value = ir.Lower(call[0]);
        HierarchySet key = value.Reads & ir.Schema.AllHierarchies;
        IrNode fresh = Call(RunningTotals.Start, [rows], key, value.Effects & Effects.Volatile);
        IrNode shared = value.IsReusable
            ? Lowerer.At([new Coordinate(Call(VisibleRows.First, rows), shape)], new IrMemo(key, fresh))
            : fresh;
        return Let(shared, "totals", totals => Let(Call(RunningTotals.Known, totals, place), "known", known =>
            Let(Call(VisibleRows.Range, rows, known, place), "pending", pending => Call(
                RunningTotals.At,
                LoopOver(shape, pending, "totals", totals, turn =>
                    Call(RunningTotals.Add, turn.State, known, turn.Index, value)),
                place))));
    });

    /// <summary>A <see cref="VisibleRows"/>, and the shape of its tuples.</summary>
    private sealed record AxisRows(IrNode Value, ImmutableArray<HierarchySet> Shape);
}
