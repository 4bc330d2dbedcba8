using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Operators;

[FunctionFamily("Conditions")]
internal static class ConditionalFunctions
{
    private static readonly TypeKind[] WidestFirst =
        [TypeKind.Set, TypeKind.Tuple, TypeKind.Member, TypeKind.Level, TypeKind.Hierarchy, TypeKind.Dimension];

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "IIf", CallForm.Function, TypeKind.Any, [Takes.Condition, Takes.Any("then"), Takes.Any("otherwise")],
            "One of two values, members or sets; only the chosen one is evaluated.",
            "IIf([Measures].[Profit] > 0, 'gain', 'loss')")
        {
            EmptyBehaviour = "An empty condition is false.",
            Binding = (call, binder) => BindChoice(call, binder, first: 0),
            Lowering = LowerChoice,
        },
        new SpecialForm(
            "CASE",
            CallForm.SearchedCase,
            TypeKind.Any,
            [Takes.Any("condition"), Takes.Any("result"), Takes.Many("more")],
            "The result after the first condition that holds.", "CASE WHEN 1 > 2 THEN 'no' WHEN 2 > 1 THEN 'yes' END")
        {
            EmptyBehaviour = "Empty if none holds and there is no ELSE.",
            Binding = (call, binder) => BindChoice(call, binder, first: 0),
            Lowering = LowerChoice,
        },
        new SpecialForm(
            "CASE",
            CallForm.SimpleCase,
            TypeKind.Any,
            [Takes.Any("value"), Takes.Any("match"), Takes.Any("result"), Takes.Many("more")],
            "The result after the first match that equals the value.", "CASE 2 WHEN 1 THEN 'one' WHEN 2 THEN 'two' END")
        {
            EmptyBehaviour = "Empty if nothing matches and there is no ELSE.",
            Binding = (call, binder) => BindChoice(call, binder, first: 1),
            Lowering = LowerSimpleCase,
        },
        new SpecialForm(
            "CoalesceEmpty",
            CallForm.Function,
            TypeKind.Any,
            [new("value", TypeKind.Value), Takes.Many("fallback", TypeKind.Value)],
            "The first argument that is not empty.", "CoalesceEmpty(NULL, 0)")
        {
            EmptyBehaviour = "Empty if all are.",
            Traits = FunctionTraits.Coalesces,
            Binding = BindCoalesce,
            Lowering = (call, ir) => call.Arguments.Select(ir.Lower).Reverse().Aggregate(Coalesce),
        },
        new SpecialForm(
            "NullValue",
            CallForm.Function,
            TypeKind.Null,
            [],
            "Empty; the same as `NULL`.",
            "CoalesceEmpty(NullValue(), 0)")
        {
            Binding = (call, _) => new BoundConstant(call.Syntax, TypeKind.Null, null),
        },
    ];

    [NeverFails]
    public static bool Matches(CellValue value, CellValue match) =>
        value.IsNumber && match.IsNumber ? value.Number == match.Number : !value.IsEmpty && value == match;

    // The arguments from `first` on are test, result, test, result, and so on; an ELSE is added if there is none.
    private static BoundExpression BindChoice(BoundCall call, Binder binder, int first)
    {
        List<BoundExpression> parts = [.. call.Arguments];
        if ((parts.Count - first) % 2 == 0)
        {
            parts.Add(new BoundConstant(call.Syntax, TypeKind.Null, null));
        }

        int[] results = [.. Enumerable.Range(first, parts.Count - first)
            .Where(index => (index - first) % 2 == 1 || index == parts.Count - 1)];
        int[] tests = [.. Enumerable.Range(0, parts.Count).Except(results)];
        BoundExpression[] branches = [.. results.Select(index => parts[index])];
        MdxType type = IsLogicalOrNull(call, branches) ? TypeKind.Logical : CommonType(binder, branches);
        if (type.IsScalar && branches.All(branch => branch.Kind == TypeKind.Set))
        {
            return binder.Error(Problems.MixedHierarchies(call.Function.Name), call.Syntax);
        }

        TypeKind testKind = first == 0 ? TypeKind.Logical : MatchKind(binder, [.. tests.Select(index => parts[index])]);
        if (first == 1
            && testKind == TypeKind.Value
            && tests.FirstOrDefault(index => parts[index].Type.IsScalar && parts[0].Type.IsScalar
            && ComparisonOperators.CommonKind(parts[0], parts[index]) is null) is > 0 and int mismatch)
        {
            BoundExpression match = parts[mismatch];
            if (!parts[0].IsNarrowed && !match.IsNarrowed)
            {
                return binder.Error(Problems.WrongType(parts[0].Type.ToString(), match.Type.ToString()), match.Syntax);
            }

            binder.Warn(Problems.NeverMatches(parts[0].Type.ToString(), match.Type.ToString()), match.Syntax.Span);
        }

        Array.ForEach(tests, index => parts[index] = binder.Convert(parts[index], testKind));
        Array.ForEach(results, index =>
            parts[index] = parts[index].Kind == TypeKind.Null
                ? new BoundConversion(type, parts[index])
                : binder.Convert(parts[index], type.Kind));
        return parts.Exists(part => part.Kind == TypeKind.Error)
            ? new BoundError(call.Syntax)
            : call with { Type = type, Arguments = [.. parts] };
    }

    // In Mondrian, IIf of a condition and NULL is false where CASE is empty.
    private static bool IsLogicalOrNull(BoundCall call, BoundExpression[] branches) =>
        call.Function.Form == CallForm.Function
        && branches.Select(branch => branch.Kind).Order().SequenceEqual([TypeKind.Null, TypeKind.Logical]);

    // As in Mondrian, members match where their cells are equal; IS tells them apart.
    private static TypeKind MatchKind(Binder binder, BoundExpression[] tests) =>
        tests.All(test => test.Kind == TypeKind.Level) ? TypeKind.Level
        : CommonType(binder, [.. tests.Select(test =>
            binder.Conversions.ToScalar(test) ?? test)]) is { IsScalar: true } common ? common.Kind
        : TypeKind.Value;

    // Members stay members only if they are of one dimension; where they are measures or mixed with values, their cells
    // are meant.
    private static MdxType CommonType(Binder binder, BoundExpression[] branches)
    {
        BoundExpression[] given = [.. branches.Where(branch => branch.Kind != TypeKind.Null)];
        if (given.Length > 0 && given.All(branch => !branch.Type.IsScalar))
        {
            TypeKind kind = WidestFirst.First(wide => given.Any(branch => branch.Kind == wide));
            ImmutableArray<HierarchySet>[] shapes =
                [.. given.Select(branch => branch.Type.Shape).Where(shape => !shape.IsEmpty)];
            int arity = shapes.Length == 0 ? 0 : shapes[0].Length;
            bool canBeNull = kind is TypeKind.Set or TypeKind.Tuple or TypeKind.Member;
            if (shapes.All(shape => shape.Length == arity) && (canBeNull || given.Length == branches.Length))
            {
                return new MdxType(
                    kind,
                    [.. Enumerable.Range(0, arity)
                        .Select(position => HierarchySet.Union(shapes.Select(shape => shape[position])))]);
            }
        }

        TypeKind scalar =
            Conversions.CommonScalar(branches.Select(branch => binder.Conversions.ToScalar(branch) ?? branch));
        return !((MdxType)scalar).IsScalar || (scalar == TypeKind.Logical && given.Length < branches.Length)
            ? TypeKind.Value
            : scalar;
    }

    private static IrNode LowerChoice(BoundCall call, Lowerer ir) => new IrChoice([.. call.Arguments.Select(ir.Lower)]);

    private static IrNode LowerSimpleCase(BoundCall call, Lowerer ir) =>
        Build.Let(ir.Lower(call[0]), "subject", subject =>
            new IrChoice([.. call.Arguments.Skip(1).Select((part, index) =>
                index % 2 == 0 && index < call.Arguments.Length - 2
                    ? Equal(subject, ir.Lower(part))
                    : ir.Lower(part))]));

    private static IrNode Equal(IrNode subject, IrNode match) =>
        subject.Type == typeof(Level) ? Build.Call((Func<Level, Level, bool>)LogicalOperators.IsSame, subject, match)
        : subject.Type == typeof(Number) || subject.Type == typeof(string)
            ? ComparisonOperators.Lower(ComparisonOperators.Equal, subject, match)
        : Build.Call(Matches, Build.Coerce(subject, typeof(CellValue)), Build.Coerce(match, typeof(CellValue)));

    private static BoundExpression BindCoalesce(BoundCall call, Binder binder)
    {
        BoundExpression[] values = [.. call.Arguments.Select(value =>
            value is BoundConversion { Operand.Type.IsScalar: true } boxed ? boxed.Operand : value)];
        TypeKind kind = Conversions.CommonScalar(values) is var common and not TypeKind.Logical
            ? common
            : TypeKind.Value;
        return call with
        {
            Type = kind,
            Arguments = [.. values.Select(value => binder.Conversions.Convert(value, kind))]
        };
    }

    // A fallback that is a constant needs no branch.
    private static IrNode Coalesce(IrNode fallback, IrNode value) =>
        value.Type == typeof(Number) && fallback is IrConstant
            ? Build.Call(Arithmetic.Coalesce, value, fallback)
            : Build.Let(value, "candidate", candidate => Build.If(Build.IsEmpty(candidate), fallback, candidate));
}
