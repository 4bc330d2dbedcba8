using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>A value from the query. It goes into the slot table and never into source.</summary>
internal sealed class IrConstant(Type type, object? value) : IrNode(type, [])
{
    public object? Value => value;
}

/// <summary>
/// A value of the compiler's own choosing: an int, a bool, an enum value, or null for the type's empty.
/// </summary>
internal sealed class IrLiteral(Type type, object? value) : IrNode(type, [])
{
    public object? Value => value;
}

/// <summary>The running query, as an argument.</summary>
internal sealed class IrContext() : IrNode(typeof(EvaluationContext), []);

/// <summary>A use of a variable, and also its identity. The name is only for people.</summary>
internal sealed class IrVariable : IrNode
{
    public IrVariable(Type type, string name)
        : base(type, [])
    {
        Name = name;
        FreeVariables = new([this]);
    }

    public string Name { get; }
}

/// <summary>The current member of a hierarchy.</summary>
internal sealed class IrCurrent(int hierarchy) : IrNode(typeof(Member), [], HierarchySet.Of(hierarchy))
{
    public int Hierarchy => hierarchy;
}

/// <summary>A call of a static method of the runtime or the function library.</summary>
internal sealed class IrCall(
    Callee callee, ImmutableArray<IrNode> arguments, HierarchySet ownReads = default, Effects ownEffects = default)
    : IrNode(callee.Result, arguments, ownReads, ownEffects)
{
    public Callee Callee => callee;

    /// <summary>What the method itself reads from the context.</summary>
    public HierarchySet OwnReads { get; } = ownReads;

    public Effects OwnEffects { get; } = ownEffects;

    /// <summary>Whether it can call back into the query's formulas, as <c>ChildrenSet</c> does.</summary>
    public bool Dispatches { get; init; }

    /// <summary>Where it is written; known only in the code that looks for the place of a failure.</summary>
    public FormulaPlace? Place { get; init; }

    public override bool IsBuffer =>
        base.IsBuffer || callee.Owner == typeof(PerTuple) || callee.Owner == typeof(RunningStates);

    public override IrNode With(ImmutableArray<IrNode> children) =>
        new IrCall(callee, children, OwnReads, OwnEffects) { Dispatches = Dispatches, Place = Place };

    public IrCall At(FormulaPlace place) =>
        new(callee, Children, OwnReads, OwnEffects) { Dispatches = Dispatches, Place = place };
}

/// <summary>A call of one of the query's own methods, such as a calculated member's formula.</summary>
internal sealed class IrInvoke(MethodSymbol method) : IrNode(method.Type, [], method.Reads, method.Effects)
{
    public MethodSymbol Method => method;

    /// <summary>Whether it is all that a cell loop does, which makes even a large formula worth inlining.</summary>
    public bool IsWholeCell { get; init; }
}
