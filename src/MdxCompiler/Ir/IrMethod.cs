using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>What a method of a query is for. It also starts the method's name.</summary>
internal enum MethodKind
{
    Slicer,
    Axis,
    NamedSet,

    /// <summary>A loop over one line of the result's cells.</summary>
    Cells,
    Formula,

    /// <summary>The set that a calculated member stands for.</summary>
    PartsOf,

    /// <summary>A cell property that is an expression.</summary>
    Property,

    /// <summary>Finds for <c>NON EMPTY</c> the members of a set at which a measure may have a value.</summary>
    Probe,

    /// <summary>A memo that has to stay one, however many times the formula around it is inlined.</summary>
    Constant,

    /// <summary>A piece of a method that grew too large.</summary>
    Part,

    /// <summary>The rest of a loop that the interpreter has begun.</summary>
    Resume,
}

/// <summary>A method as its callers see it. Only lowering changes it.</summary>
internal sealed class MethodSymbol(int number, MethodKind kind, Type type)
{
    /// <summary>The number by which the runtime calls it.</summary>
    public int Number => number;

    public MethodKind Kind => kind;

    public Type Type => type;

    public string Name => $"{kind}{number}";

    /// <summary>The calculated member whose formula, or whose parts, it gives.</summary>
    public Member? Member { get; init; }

    /// <summary>Whether it gives the parts of a member that is <c>Aggregate</c> of them.</summary>
    public bool IsAggregated { get; init; }

    /// <summary>Whether the runtime calls it.</summary>
    public bool IsEntry { get; set; }

    /// <summary>Whether the runtime may call it from any cell read.</summary>
    public bool IsDispatched { get; set; }

    public bool IsRecursive { get; set; }

    /// <summary>What a call reads. Until the body is known, that is everything.</summary>
    public HierarchySet Reads { get; private set; } = HierarchySet.All;

    public Effects Effects { get; private set; } = Effects.Expensive | Effects.UsesScratch;

    /// <summary>The method with this body, of which its callers now learn what they need.</summary>
    public IrMethod Define(IrNode body, Variation variation = default)
    {
        Reads = body.Reads;
        Effects = body.Effects;
        return new IrMethod(this, body, variation);
    }
}

/// <summary>One method of a query.</summary>
/// <param name="Symbol">What its callers see.</param>
/// <param name="Body">Its value.</param>
/// <param name="Variation">What may differ from the slicer's context when it is called.</param>
internal sealed record IrMethod(MethodSymbol Symbol, IrNode Body, Variation Variation);

/// <summary>What may differ from the slicer's context at some point.</summary>
/// <param name="Varying">The hierarchies whose member may be another one.</param>
/// <param name="Iterated">Those among them that take many members in turn.</param>
internal readonly record struct Variation(HierarchySet Varying, HierarchySet Iterated)
{
    public static Variation operator |(Variation left, Variation right) =>
        new(left.Varying | right.Varying, left.Iterated | right.Iterated);

    public static Variation Over(HierarchySet hierarchies) => new(hierarchies, hierarchies);

    public Variation Inside(IrScope scope) => new(
        Varying | scope.Candidates,
        scope.Member is IrConstant ? Iterated - scope.Candidates : Iterated | scope.Candidates);
}
