using MdxCompiler.Model;

namespace MdxCompiler.Binding;

/// <summary>The implicit conversions, and their costs, by which overloads are chosen.</summary>
internal sealed class Conversions(BindingSession session)
{
    private const int LastResort = 1000;

    /// <summary>The cost of converting, or null where there is no conversion.</summary>
    public int? Cost(BoundExpression operand, TypeKind to) => (operand.Kind, to) switch
    {
        (TypeKind.Symbol or TypeKind.Omitted, _) => null,
        (var from, _) when from == to => 0,
        (TypeKind.Error, _) or (_, TypeKind.Any) => 0,
        (TypeKind.Integer, TypeKind.Number) or (TypeKind.Number, TypeKind.Integer) => 0,
        (TypeKind.Null, TypeKind.Member or TypeKind.Tuple) => 3,
        (TypeKind.Null, _) => IsScalar(to) ? 1 : null,
        (TypeKind.Number or TypeKind.Integer, TypeKind.Logical) => 3,
        (TypeKind.Value, _) => IsScalar(to) ? 2 : null,
        (_, TypeKind.Value) when operand.Type.IsScalar => 1,
        (TypeKind.Dimension, TypeKind.Hierarchy) or (TypeKind.Hierarchy, TypeKind.Dimension or TypeKind.Member) => 1,
        (TypeKind.Dimension, TypeKind.Member) or (TypeKind.Hierarchy, TypeKind.Tuple) => 2,
        (TypeKind.Dimension, TypeKind.Tuple) => 3,
        (TypeKind.Dimension or TypeKind.Hierarchy, TypeKind.Set) => 4,
        (TypeKind.Level, TypeKind.Hierarchy or TypeKind.Set) => 1,
        (TypeKind.Level, TypeKind.Dimension) => 2,
        (TypeKind.Level, TypeKind.Member) => null,
        (TypeKind.Member, TypeKind.Tuple) => 1,
        (TypeKind.Member or TypeKind.Tuple, TypeKind.Set) => 2,
        (TypeKind.Member, TypeKind.Level) => 7,
        (TypeKind.Member, TypeKind.Hierarchy or TypeKind.Dimension) => 8,
        (TypeKind.Member or TypeKind.Tuple, _) when IsScalar(to) => CellCost(CellAt(operand).Kind, to),
        (TypeKind.Dimension or TypeKind.Hierarchy, _) when IsScalar(to) => 5 + CellCost(TypeKind.Value, to),
        _ when operand.IsNarrowed && IsScalar(to) => LastResort,
        _ => null,
    };

    /// <summary>Applies a conversion that has a <see cref="Cost"/>.</summary>
    public BoundExpression Convert(BoundExpression operand, TypeKind to) => (operand.Kind, to) switch
    {
        (var from, _) when from == to => operand,
        (TypeKind.Error, _) or (_, TypeKind.Any) or (TypeKind.Integer, TypeKind.Number) => operand,
        (TypeKind.Dimension, _) when operand is BoundConstant { Value: Dimension dimension } =>
            Convert(
                new BoundConstant(
                    operand.Syntax, MdxType.Of(TypeKind.Hierarchy, dimension.Hierarchies[0]), dimension.Hierarchies[0]),
                to),
        (TypeKind.Level, TypeKind.Hierarchy) when operand is BoundConstant { Value: Level level } =>
            Binder.Constant(operand.Syntax, level.Hierarchy),
        (TypeKind.Member, TypeKind.Hierarchy) when operand.Type.Hierarchies.Single is int ordinal =>
            Binder.Constant(operand.Syntax, session.Members.Schema.Hierarchies[ordinal]),
        (TypeKind.Dimension, not TypeKind.Hierarchy) or (TypeKind.Member or TypeKind.Level, TypeKind.Dimension) =>
            Convert(Convert(operand, TypeKind.Hierarchy), to),
        (TypeKind.Hierarchy, TypeKind.Dimension) =>
            new BoundConversion(MdxType.Of(to, session.WholeDimensions(operand.Type.Hierarchies)), operand),
        (TypeKind.Hierarchy, not TypeKind.Member) => Convert(Convert(operand, TypeKind.Member), to),
        (TypeKind.Member, TypeKind.Tuple) => new BoundTuple(operand.Syntax, operand.Type.As(to), [operand]),
        (TypeKind.Member, TypeKind.Set) => Convert(Convert(operand, TypeKind.Tuple), to),
        (TypeKind.Member or TypeKind.Tuple, _) when IsScalar(to) => Convert(CellAt(operand), to),
        _ when operand is BoundCell cell && to == TypeKind.Number => cell with { Type = to },
        _ => new BoundConversion(operand.Type.As(to), operand),
    };

    /// <summary>
    /// The operand as a scalar of whatever type suits it: a member or tuple becomes its cell. Null for a set or a
    /// level.
    /// </summary>
    public BoundExpression? ToScalar(BoundExpression operand) => operand.Kind switch
    {
        TypeKind.Member or TypeKind.Tuple => CellAt(operand),
        TypeKind.Dimension or TypeKind.Hierarchy => CellAt(Convert(operand, TypeKind.Member)),
        _ => operand.Type.IsScalar || operand.Kind == TypeKind.Error ? operand : null,
    };

    /// <summary>The one scalar type that holds all of these scalars.</summary>
    public static TypeKind CommonScalar(IEnumerable<BoundExpression> scalars) =>
        scalars.Select(scalar => scalar.Kind).Where(kind => kind != TypeKind.Null).Distinct().ToArray() switch
        {
            [var only] => only,
            [TypeKind.Number, TypeKind.Integer] or [TypeKind.Integer, TypeKind.Number] => TypeKind.Number,
            _ => TypeKind.Value,
        };

    private static bool IsScalar(TypeKind kind) => ((MdxType)kind).IsScalar;

    // A cell converts to any scalar, since a mismatch fails only that cell; the type that it is known to have is
    // cheapest.
    private static int CellCost(TypeKind known, TypeKind to) =>
        known == to || (known == TypeKind.Integer && to == TypeKind.Number) ? 3
        : to == TypeKind.Value ? 4
        : to is TypeKind.Number or TypeKind.Integer ? 5
        : 6;

    private BoundCell CellAt(BoundExpression memberOrTuple)
    {
        var cell = new BoundCell(
            memberOrTuple.Syntax, TypeKind.Value, memberOrTuple is BoundTuple tuple ? tuple.Parts : [memberOrTuple]);
        return cell.Measure is Member measure ? cell with { Type = session.TypeOfMeasure(measure) } : cell;
    }
}
