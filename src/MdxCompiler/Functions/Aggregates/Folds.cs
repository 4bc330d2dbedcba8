using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Functions.Operators;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Aggregates;

internal enum CountMode
{
    IncludeEmpty,
    ExcludeEmpty,
}

/// <summary>The aggregates that need only a running state, and so compile to one loop that stores nothing.</summary>
[FunctionFamily("Aggregates")]
[Lanewise(typeof(LaneFolds))]
internal static class Folds
{
    private const string SkipsEmpties = "Empty values are skipped; with none left, the result is empty.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Sum", CallForm.Function, TypeKind.Number, [Takes.Set, Takes.Number],
            "The total of the value over the set.", "Sum([Time].[2020].Children, [Measures].[Unit Sales])")
        {
            EmptyBehaviour = SkipsEmpties,
            Lowering = (call, ir) => Call(Total, Tallied(call, ir)),
        },
        new SpecialForm(
            "Avg", CallForm.Function, TypeKind.Number, [Takes.Set, Takes.Number],
            "The mean of the value over the set.", "Avg([Time].[2020].Children, [Measures].[Unit Sales])")
        {
            EmptyBehaviour = SkipsEmpties,
            Lowering = (call, ir) => Call(Mean, Tallied(call, ir)),
        },
        Extreme("Min", "least", Arithmetic.Least, Earliest),
        Extreme("Max", "greatest", Arithmetic.Greatest, Latest),
        new SpecialForm(
            "Count", CallForm.Function, TypeKind.Integer, [Takes.Set, Takes.Keyword<CountMode>("mode")],
            "The number of tuples.", "Count([Time].[Month].Members, EXCLUDEEMPTY)")
        {
            EmptyBehaviour = "`EXCLUDEEMPTY` leaves out the tuples whose cell is empty.",
            Lowering = LowerCount,
        },
        new SpecialForm(
            "Count",
            CallForm.Property,
            TypeKind.Integer,
            [Takes.Set],
            "The number of tuples.",
            "[Time].[Month].Members.Count")
        {
            Lowering = LowerCount,
        },
    ];

    // The sum starts from 0 and empties add 0, so the chain of additions has no test in it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [SkipsEmpty]
    [NeverFails]
    public static Tally Add(Tally tally, Number value) =>
        new(
            tally.Sum + Arithmetic.IfEmpty(value, 0.0, value).Value,
            tally.Count + Unsafe.BitCast<bool, byte>(!value.IsEmpty));

    [NeverFails]
    [EmptyIfEmpty(Arguments.First)]
    [Totals]
    public static Number Total(Tally tally) => tally.Count == 0 ? Number.Empty : tally.Sum;

    [NeverFails]
    [EmptyIfEmpty(Arguments.First)]
    public static Number Mean(Tally tally) => tally.Count == 0 ? Number.Empty : tally.Sum / tally.Count;

    [SkipsEmpty]
    public static CellValue Earliest(CellValue best, CellValue value) =>
        best.IsEmpty || ComparisonOperators.OrderOfValues(value, best).Value < 0 ? value : best;

    [SkipsEmpty]
    public static CellValue Latest(CellValue best, CellValue value) =>
        best.IsEmpty || ComparisonOperators.OrderOfValues(value, best).Value > 0 ? value : best;

    private static IrNode Tallied(BoundCall call, Lowerer ir) => OverValues(call, ir, "tally", typeof(Tally), Add);

    private static IrNode OverValues(BoundCall call, Lowerer ir, string name, Type state, Delegate combine)
    {
        IrNode value = ir.Lower(call[1]);
        BoundExpression set = UnrelatedDimensions.Ignore(call, ir)[0];
        return ir.Fold(set, name, Empty(state), turn => Call(combine, turn.State, value));
    }

    private static SpecialForm Extreme(
        string name,
        string which,
        Func<Number, Number, Number> ofNumbers,
        Func<CellValue, CellValue, CellValue> ofValues) => new(
        name, CallForm.Function, TypeKind.Any, [Takes.Set, new("value", TypeKind.Value, DefaultArgument.CurrentCell)],
        $"The {which} number or date over the set.", $"{name}([Time].[2020].Children, [Measures].[Unit Sales])")
        {
            EmptyBehaviour = SkipsEmpties,
            Binding = (call, binder) =>
                (call[1] is BoundConversion { Operand.Type.IsScalar: true } boxed ? boxed.Operand : call[1]) switch
                {
                    { Kind: TypeKind.Date or TypeKind.Value } value => call with { Type = value.Kind },
                    var value =>
                        binder.Convert(
                            value is BoundCell cell ? cell with { Type = TypeKind.Number } : value,
                            TypeKind.Number) is var number
                            && number is BoundError
                        ? number
                        : call with { Type = TypeKind.Number, Arguments = [call[0], number] },
                },
            Lowering = (call, ir) =>
                Coerce(
                    OverValues(
                        call, ir, which, IrTypes.Of(call[1].Kind), call.Kind == TypeKind.Number ? ofNumbers : ofValues),
                    IrTypes.Of(call.Kind)),
        };

    private static IrNode LowerCount(BoundCall call, Lowerer ir)
    {
        IrNode count = call.Arguments is [var set, BoundConstant { Value: CountMode.ExcludeEmpty }]
            ? ir.Fold(set, "count", Literal(0), turn => Call(Values.CountIf, turn.State, ir.HasValue(null)))
            : Call(SetAlgebra.Count, ir.Lower(call[0]));
        return Call((Func<int, Number>)Values.Wrap, count);
    }
}

/// <summary>The sum and the number of the values that are not empty.</summary>
[Lanewise(typeof(LaneTally))]
internal readonly record struct Tally(double Sum, int Count);
