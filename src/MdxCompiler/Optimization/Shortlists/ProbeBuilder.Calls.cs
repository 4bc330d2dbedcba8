using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Operators and functions, by what their hints say of empty arguments.</summary>
internal sealed partial class ProbeBuilder
{
    private static readonly Callee Not = Callee.Of(Values.Not);
    private static readonly Callee ToNumber = Callee.Of(Values.ToNumber);
    private static readonly Callee Coalesce = Callee.Of(Arithmetic.Coalesce);

    private static bool IsEmptinessTest(IrCall call) =>
        call.Callee.Owner == typeof(Values) && call.Callee.Name == nameof(Values.IsEmpty);

    private static Wanted Opposite(Wanted wanted) =>
        wanted == Wanted.Anyone ? wanted : wanted == Wanted.Absence ? Wanted.Value : Wanted.Absence;

    // The number inside a call that only changes its type, or that changes nothing but zeros and empties.
    private static IrNode? NumberInside(IrCall call) => call.Children switch
    {
        [var number, IrConstant { Value: Number { Value: 0 } }] when call.Callee == Coalesce => number,
        [var value] when call.Callee == ToNumber || call.Callee.Hint<EmptyIfZeroAttribute>() is not null =>
            IsNumeric(value) ? value : null,
        [var number] when call.Callee.Owner == typeof(CellValue) && number.Type == typeof(Number) => number,
        _ => null,
    };

    private static bool IsNumeric(IrNode value) => value switch
    {
        IrCell cell => cell.Measure is not null,
        IrCall call => call.Callee.Hint<EmptyIfZeroAttribute>() is not null || Unboxed(call).Type == typeof(Number),
        _ => false,
    };

    private static Func<Number, Number, bool>? ComparisonOf(IrCall call) =>
        call.Type == typeof(bool)
        && call.Callee.Hint<EmptyIfEmptyAttribute>() is not null
        && call.Callee.Parameters.SequenceEqual([typeof(Number), typeof(Number)])
            ? call.Callee.Method.CreateDelegate<Func<Number, Number, bool>>()
            : null;

    // Whether it is a comparison with a constant that is false where its other side is zero, as x > 0 is.
    private static bool IsFalseAtZero(IrCall call) =>
        call.Children.Any(side => side is IrConstant)
        && ComparisonOf(call) is { } holds
        && !holds(ConstantOrZero(call.Children[0]), ConstantOrZero(call.Children[1]));

    private static Number ConstantOrZero(IrNode side) => side is IrConstant { Value: Number number } ? number : 0;

    private Probe OfCall(IrCall call, Wanted wanted)
    {
        if (call.OwnReads.Overlaps(Open))
        {
            return Probe.Unknown;
        }

        if (OfPropertyTest(call, wanted) is { } tested)
        {
            return tested;
        }

        if (call.Callee == Not || (IsEmptinessTest(call) && call.Children[0].Type != typeof(Member)))
        {
            return Of(call.Children[0], Opposite(wanted));
        }

        if (wanted is Wanted.Anyone or Wanted.Absence)
        {
            return OfArguments(call, Wanted.Anyone, _ => false);
        }

        if (call.Callee.Hint<EmptyIfZeroAttribute>() is not null)
        {
            return Of(call.Children[0], IsNumeric(call.Children[0]) ? Wanted.NonZero : Wanted.Anyone);
        }

        return wanted == Wanted.NonZero && call.Type != typeof(bool) && OfNonZero(call) is { } nonZero
            ? nonZero
            : OfValue(call);
    }

    private Probe? OfNonZero(IrCall call) =>
        NumberInside(call) is { } number ? Of(number, Wanted.NonZero)
        : call.Children is [IrFold { Seed: IrLiteral { Value: 0 } } count] && call.Callee.Owner == typeof(Values)
            ? OfTurns(count, Wanted.Value)
        : IsSum(call) && NetOf(call) is { Narrows: true, IsSafe: true } net ? net
        : null;

    private Probe OfValue(IrCall call)
    {
        if (Unboxed(call) is var inner && inner != call)
        {
            return Of(inner, inner.Type == typeof(bool) ? Wanted.Anyone : Wanted.Value);
        }

        Wanted wanted = IsFalseAtZero(call) ? Wanted.NonZero : Wanted.Value;
        return call.Callee.Hint<EmptyIfEmptyAttribute>()?.Arguments switch
        {
            Arguments.First => OfArguments(call, wanted, position => position == 0),
            Arguments.Any => OfArguments(call, wanted, position => call.Children[position] is not IrConstant),
            Arguments.All => call.Children.Select(argument => Of(argument, Wanted.Value)).Aggregate(Probe.Either),
            _ => OfArguments(call, Wanted.Anyone, _ => false),
        };
    }

    // All the arguments are evaluated, so one that may fail lets no other rule a member out.
    private Probe OfArguments(IrCall call, Wanted wanted, Func<int, bool> isNeeded)
    {
        Probe safe = Probe.Anyone;
        Probe? doubtful = null;
        for (int position = 0; position < call.Children.Length; position++)
        {
            Probe argument = Of(call.Children[position], isNeeded(position) ? wanted : Wanted.Anyone);
            if (!argument.IsSafe && (doubtful is not null || !argument.Narrows))
            {
                return Probe.Unknown;
            }

            safe = argument.IsSafe ? Both(safe, argument) : safe;
            doubtful = argument.IsSafe ? doubtful : argument;
        }

        if (doubtful is { } only)
        {
            return safe.HasChecks ? Probe.Unknown : only;
        }

        return NeverFails(call) || NumberInside(call) is not null ? safe : safe.Unsafe();
    }
}
