using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;
using Binder = MdxCompiler.Binding.Binder;

namespace MdxCompiler.Functions;

/// <summary>A function that is one typed static method.</summary>
internal sealed class MethodFunction(MethodInfo method, FunctionAttribute attribute)
    : LowerableFunction(attribute.Name, attribute.Form, attribute.Description, attribute.Example)
{
    // A value is in the tree twice if it may be probed, so nested calls must not go on doubling it.
    private const int MaxSizeOfProbedValue = 200;

    // Reflecting on parameters is slow, and a process uses few of the functions.
    private readonly Lazy<(ImmutableArray<MethodParameter> Details, ImmutableArray<Parameter> Signature)> parameters = new(() =>
    {
        var nullability = new NullabilityInfoContext();
        ImmutableArray<MethodParameter> details = [.. method.GetParameters()
            .Where(info => info.ParameterType != typeof(EvaluationContext))
            .Select(info => new MethodParameter(info, nullability))];
        return (details, [.. details.Select(parameter => parameter.Signature)]);
    });

    public override ImmutableArray<Parameter> Parameters => parameters.Value.Signature;

    public override TypeKind Result =>
        attribute.IsInteger ? TypeKind.Integer : MethodParameter.KindOf(method.ReturnType);

    public override string? EmptyBehaviour
    {
        get
        {
            string[] strict = [.. Details.Where(parameter => parameter.IsStrict)
                .Select(parameter => $"`{parameter.Signature.Name}`")];
            string cause = strict.Length > 2 && strict.Length == Details.Length
                ? "any argument"
                : string.Join(" or ", strict);
            return attribute.Empty
                ?? (strict.Length == 0
                    ? null
                    : $"{(Result == TypeKind.Logical ? "False" : "Empty")} if {cause} is empty.");
        }
    }

    private bool KeepsToItsArguments => attribute is { Uses: ContextUse.None, FindsCalculated: false };

    private ImmutableArray<MethodParameter> Details => parameters.Value.Details;

    /// <summary>Calls a method that uses the context as declared, about arguments of the given hierarchies.</summary>
    public static IrNode CallUsing(
        Lowerer ir,
        Callee target,
        ImmutableArray<IrNode> arguments,
        ContextUse uses,
        HierarchySet hierarchies,
        bool isExpensive)
    {
        HierarchySet reads = (uses.HasFlag(ContextUse.AllHierarchies) ? HierarchySet.All : default)
            | (uses.HasFlag(ContextUse.ArgumentHierarchies) ? hierarchies : default)
            | (uses.HasFlag(ContextUse.ArgumentDimensions) ? ir.Session.WholeDimensions(hierarchies) : default)
            | (uses.HasFlag(ContextUse.MemberParts) ? ir.Methods.ExposeParts() : default);
        ir.Methods.ReadsAxes |= uses.HasFlag(ContextUse.Axes);
        Effects effects = (isExpensive ? Effects.Expensive : default)
            | (uses.HasFlag(ContextUse.Volatile) ? Effects.Volatile : default);
        IrCall call = Call(target, arguments, reads, effects);
        return new IrCall(target, call.Children, reads, call.OwnEffects)
        {
            Dispatches = uses.HasFlag(ContextUse.MemberParts)
        };
    }

    /// <summary>What it takes to navigate from a call's arguments, if one may stand for its parts.</summary>
    public static ContextUse UseOfSets(Lowerer ir, BoundCall call, HierarchySet hierarchies) =>
        ir.Session.Members.AggregatesAreSets
        && !call.Arguments.All(HoldsOnlyStoredMembers)
        && ir.Session.Reached.Any(formula =>
            !formula.Member.IsMeasure && hierarchies.Contains(formula.Member.Hierarchy))
            ? ContextUse.MemberParts
            : ContextUse.None;

    public override BoundExpression Bind(
        Binder binder, ExpressionSyntax syntax, ImmutableArray<BoundExpression> arguments)
    {
        BoundExpression[] shaped =
            [.. arguments.Where(argument => argument.Kind is >= TypeKind.Member and <= TypeKind.Dimension)];
        MdxType? shape = attribute.Shape switch
        {
            ResultShape.AllArguments => binder.Unify(Result, Name, shaped),
            ResultShape.Unknown => MdxType.Of(Result, binder.Schema.AllHierarchies),
            ResultShape.FirstArgumentDimension =>
                MdxType.Of(Result, binder.Session.WholeDimensions(shaped[0].Type.Hierarchies)),
            ResultShape.LastArgument => shaped[^1].Type,
            _ => shaped.FirstOrDefault()?.Type ?? Result,
        };
        if (shape?.As(Result) is not MdxType type)
        {
            return new BoundError(syntax);
        }

        binder.Session.ReachAllIn(attribute.FindsCalculated ? type.Hierarchies : default);
        return new BoundCall(syntax, type, this, arguments);
    }

    public override IrNode Lower(BoundCall call, Lowerer ir)
    {
        ir.Methods.EscapeAllIn(attribute.FindsCalculated ? call.Type.Hierarchies : default);
        return Callee.Of(method).Hint<OverValuesAttribute>() is null
            ? LowerFrom(call, ir, [], [])
            : LowerOverValues(call, ir);
    }

    // True of [Time].[2020].Children, say. An aggregate of that set then depends on no other aggregate's parts.
    private static bool HoldsOnlyStoredMembers(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            { Type.IsScalar: true } or BoundOmitted or { Kind: TypeKind.Level or TypeKind.Symbol } => true,
            { Kind: TypeKind.Hierarchy or TypeKind.Dimension } => false,
            BoundConstant constant => constant.Value is Member { IsCalculated: false },
            BoundConversion or BoundTuple => expression.Children.All(HoldsOnlyStoredMembers),
            BoundCall call => (call.Function is MethodFunction { KeepsToItsArguments: true }
                    || call.Calls(FunctionTraits.Navigates))
                && call.Arguments.All(HoldsOnlyStoredMembers),
            _ => false,
        };
    }

    private static IrNode Omitted(MethodParameter parameter) => parameter.Info.DefaultValue switch
    {
        null => Empty(parameter.Info.ParameterType),
        (bool or Enum) and var keyword =>
            new IrLiteral(parameter.Type, parameter.Type.IsEnum ? Enum.ToObject(parameter.Type, keyword) : keyword),
        var value => new IrConstant(
            parameter.Type, parameter.Type.IsEnum
                ? Enum.ToObject(parameter.Type, value)
                : Convert.ChangeType(value, parameter.Type, CultureInfo.InvariantCulture)),
    };

    private static IrNode Prepare(Lowerer ir, MethodParameter parameter, BoundExpression argument, IrNode value)
    {
        MethodInfo? exact =
            parameter.Preparers.FirstOrDefault(preparer => MethodParameter.SourceOf(preparer) == Unboxed(value).Type);
        MethodInfo chosen =
            exact ?? parameter.Preparers.First(preparer => MethodParameter.SourceOf(preparer) == value.Type);
        PrepareAttribute how = chosen.GetCustomAttribute<PrepareAttribute>()!;
        IrNode source = exact is null ? value : Unboxed(value);
        return how.IsShared && source is IrConstant constant
            ? new IrConstant(chosen.ReturnType, chosen.Invoke(null, [constant.Value]))
            : CallUsing(ir, Callee.Of(chosen), [source], how.Uses, argument.Type.Hierarchies, how.IsExpensive);
    }

    private static IrNode Unwrap(IrNode value, Type type) =>
        type == typeof(int) ? Call(Values.ToInteger, value)
        : type == typeof(string) ? value
        : Overload(typeof(Values), nameof(Values.Unwrap), value);

    // The set comes first and its values next; a pass may drop the members that have none.
    private IrNode LowerOverValues(BoundCall call, Lowerer ir)
    {
        IrNode all = ir.Lower(call[0]);
        IrNode value = ir.Lower(call[1]);
        IrNode candidates = call[0].Type.Shape is [{ Single: not null } hierarchy] && value.Size <= MaxSizeOfProbedValue
            ? new IrRankingCandidates(hierarchy, all, Literal(0), value)
            : all;
        return Let(candidates, "set", set => LowerFrom(call, ir, [set, ir.ValuesOver(call[0], set, value)], []));
    }

    // Lowers the arguments one by one, binding to a variable each that is needed twice: tested for empty, or looped
    // over.
    private IrNode LowerFrom(BoundCall call, Lowerer ir, ImmutableArray<IrNode> lowered, ImmutableArray<IrNode> strict)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (lowered.Length == call.Arguments.Length)
        {
            bool isExpensive = attribute.IsExpensive
                || (call.Arguments.Any(argument => argument.Kind == TypeKind.Set)
                    && !Details.Any(parameter => parameter.Preparers.Length > 0));
            HierarchySet hierarchies = HierarchySet.Union(call.Arguments.Select(argument => argument.Type.Hierarchies));
            ContextUse uses =
                attribute.Uses | (Has(FunctionTraits.Navigates) ? UseOfSets(ir, call, hierarchies) : default);
            IrNode result = CallUsing(ir, Callee.Of(method), lowered, uses, hierarchies, isExpensive);
            return UnlessAnyEmpty(
                strict,
                result.Type == IrTypes.Of(Result) ? result : Overload(typeof(Values), nameof(Values.Wrap), result));
        }

        BoundExpression argument = call[lowered.Length];
        MethodParameter parameter = Details[Math.Min(lowered.Length, Details.Length - 1)];
        if (argument is BoundOmitted)
        {
            return Next(Omitted(parameter));
        }

        if (parameter.IsPerTuple)
        {
            int set = Enumerable.Range(0, lowered.Length).Last(index => call[index].Kind == TypeKind.Set);
            return Next(ir.ValuesOver(call[set], lowered[set], ir.Lower(argument)));
        }

        // A keyword may be for a nullable parameter.
        IrNode value = argument is BoundConstant { Value: Enum keyword }
            ? new IrLiteral(parameter.Info.ParameterType, keyword)
            : ir.Lower(argument);
        return parameter.IsStrict
            ? Let(value, "argument", variable =>
                LowerFrom(call, ir, lowered.Add(Unwrap(variable, parameter.Type)), strict.Add(variable)))
            : parameter.Preparers.Length > 0 ? Next(Prepare(ir, parameter, argument, value))
            : argument.Kind == TypeKind.Set && Details.Any(other => other.IsPerTuple) ? Let(value, "set", Next)
            : Next(value);

        IrNode Next(IrNode node) => LowerFrom(call, ir, lowered.Add(node), strict);
    }
}
