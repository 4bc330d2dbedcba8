using System.Reflection;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>A value from the query. It goes into the slot table and never into source.</summary>
internal sealed class IrConstant(Type type, object? value) : IrNode(type, [])
{
    public object? Value => value;

    public override string Describe() => "constant";
}

/// <summary>A value of the compiler's own choosing, written into source: an int, a bool, an enum value, or null for the type's empty.</summary>
internal sealed class IrLiteral(Type type, object? value) : IrNode(type, [])
{
    public object? Value => value;

    public override string Describe() => $"literal {value ?? "empty"}";
}

/// <summary>The running query, as an argument.</summary>
internal sealed class IrContext() : IrNode(typeof(EvaluationContext), [])
{
    public override string Describe() => "context";
}

internal sealed class IrVariable : IrNode
{
    public IrVariable(Type type, string name)
        : base(type, []) => (Name, FreeVariables) = (name, [this]);

    public string Name { get; }

    public override string Describe() => Name;
}

internal sealed class IrLet : IrNode
{
    public IrLet(IrVariable variable, IrNode value, IrNode body)
        : base(body.Type, [value, body]) => (Variable, FreeVariables) = (variable, body.FreeVariables.Remove(variable).Union(value.FreeVariables));

    public IrVariable Variable { get; }

    public IrNode Value => Children[0];

    public IrNode Body => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) => new IrLet(Variable, children[0], children[1]);

    public override string Describe() => $"let {Variable.Name}";
}

internal sealed class IrCurrent(int hierarchy) : IrNode(typeof(Member), [], HierarchySet.Of(hierarchy))
{
    public int Hierarchy => hierarchy;

    public override string Describe() => $"current member of {hierarchy}";
}

/// <summary>A static method of the runtime or the function library. <paramref name="ownReads"/> is what it reads from the context itself.</summary>
internal sealed class IrCall(MethodInfo method, ImmutableArray<IrNode> arguments, HierarchySet ownReads = default, Effects ownEffects = Effects.None)
    : IrNode(method.ReturnType, arguments, ownReads, ownEffects)
{
    public MethodInfo Method => method;

    public HierarchySet OwnReads { get; } = ownReads;

    public Effects OwnEffects { get; } = ownEffects;

    /// <summary>Whether it can call back into the query's formulas, as <c>ChildrenSet</c> does.</summary>
    public bool Dispatches { get; init; }

    public override bool IsBuffer => base.IsBuffer || method.DeclaringType == typeof(PerTuple);

    public override IrNode With(ImmutableArray<IrNode> children) => new IrCall(method, children, OwnReads, OwnEffects) { Dispatches = Dispatches };

    public override string Describe() => $"{method.DeclaringType!.Name}.{method.Name}";
}

/// <summary>
/// The value of the first arm whose condition holds. The children are condition, value, condition, value, and so on, and a last value for none.
/// </summary>
internal sealed class IrChoice(ImmutableArray<IrNode> parts) : IrNode(parts[^1].Type, parts)
{
    public IEnumerable<IrNode> Values => Children.Where((_, index) => index % 2 == 1 || index == Children.Length - 1);

    public override IrNode With(ImmutableArray<IrNode> children) => new IrChoice(children);

    public override string Describe() => "choice";
}

/// <summary>The body with a member as the current one of its hierarchy, which is one of <see cref="Candidates"/>.</summary>
internal sealed class IrScope : IrNode
{
    public IrScope(HierarchySet candidates, IrNode member, IrNode body)
        : base(body.Type, [member, body])
    {
        Candidates = candidates;
        Reads = member.Reads | (candidates.Single is null ? body.Reads : body.Reads - candidates);
    }

    public HierarchySet Candidates { get; }

    public IrNode Member => Children[0];

    public IrNode Body => Children[1];

    public override IrNode With(ImmutableArray<IrNode> children) => new IrScope(Candidates, children[0], children[1]);

    public override string Describe() => $"with current member of {Candidates}";
}

/// <summary>The current cell, of a stored <paramref name="measure"/> if given. <see cref="ReadPlanner"/> turns it into an <see cref="IrRead"/>.</summary>
internal sealed class IrCell(Type type, Member? measure) : IrNode(type, [], measure is null ? HierarchySet.All : HierarchySet.All - HierarchySet.Measures)
{
    public Member? Measure => measure;

    public override string Describe() => "cell";
}

/// <summary>A cell at explicit coordinates, one for each hierarchy of the site.</summary>
internal sealed class IrRead(Type type, ReadSite site, ImmutableArray<IrNode> coordinates) : IrNode(type, coordinates)
{
    public ReadSite Site => site;

    /// <summary>Where just one coordinate changes within a loop: its position, and how many loops are around that loop.</summary>
    public (int Position, int Loop)? Along { get; init; }

    public override IrNode With(ImmutableArray<IrNode> children) => new IrRead(Type, site, children) { Along = Along };

    public override string Describe() => Along is var (position, loop) ? $"read along coordinate {position} in loop {loop}" : "read";
}

/// <summary>The cell of a read, and those of the next few members at one of its coordinates.</summary>
internal sealed class IrLaneRead(IrRead read, int position) : IrNode(typeof(Lanes), read.Children)
{
    public IrRead Read => read;

    public int Position => position;

    public override string Describe() => $"read lanes along coordinate {position}";
}

/// <summary>The cells on the line of a read, at a member in each lane.</summary>
internal sealed class IrGather(IrRead read, IrNode members) : IrNode(typeof(Lanes), [members])
{
    public IrRead Read => read;

    public override string Describe() => "gather lanes";
}

/// <summary>A call of a calculated member's method. One that is still being lowered is recursive, and may do anything.</summary>
internal sealed class IrInvoke(IrMethod method)
    : IrNode(method.Type, [], method.Body?.Reads ?? HierarchySet.All, method.Body?.Effects ?? (Effects.Expensive | Effects.UsesScratch))
{
    public IrMethod Method => method;

    public override string Describe() => $"invoke {method.Name}";
}

/// <summary>A fold: the state starts as the seed, and becomes the step once for each index below the count.</summary>
internal sealed class IrLoop : IrNode
{
    public IrLoop(IrVariable state, IrVariable index, IrNode count, IrNode seed, IrNode step)
        : base(state.Type, [count, seed, step], effects: Effects.Expensive)
    {
        (State, Index) = (state, index);
        FreeVariables = FreeVariables.Remove(state).Remove(index);
    }

    public IrVariable State { get; }

    public IrVariable Index { get; }

    public IrNode Count => Children[0];

    public IrNode Seed => Children[1];

    public IrNode Step => Children[2];

    /// <summary>Whether each turn is one cell of the result, after which scratch memory is reused.</summary>
    public bool IsCellLoop => Type == typeof(CellWriter);

    public override IrNode With(ImmutableArray<IrNode> children) => new IrLoop(State, Index, children[0], children[1], children[2]);

    public override string Describe() => $"loop {Index.Name}, {State.Name}";
}

/// <summary>The last child, evaluated once for each combination of the current members of the key, and for each set if a child before it gives one.</summary>
internal sealed class IrMemo(HierarchySet key, ImmutableArray<IrNode> setAndBody) : IrNode(setAndBody[^1].Type, setAndBody, key)
{
    public HierarchySet Key { get; } = key;

    public IrNode? Set => Children.Length > 1 ? Children[0] : null;

    /// <summary>Whether the key may well never come again, so that only a value that took real work is worth keeping.</summary>
    public bool IsSpeculative { get; init; }

    public override IrNode With(ImmutableArray<IrNode> children) => new IrMemo(Key, children) { IsSpeculative = IsSpeculative };

    public override string Describe() => $"memo by {Key}{(Set is null ? "" : " and set")}";
}

/// <summary>The body, evaluated when first needed in each run of the loop that has <paramref name="loop"/> loops around it.</summary>
internal sealed class IrHoisted(int loop, IrNode body) : IrNode(body.Type, [body])
{
    public int Loop => loop;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrHoisted(loop, children[0]);

    public override string Describe() => $"once for loop {loop}";
}

/// <summary>The body, or empty where it fails. Limits and cancellation pass through.</summary>
internal sealed class IrCatch(IrNode body) : IrNode(body.Type, [body], effects: Effects.UsesScratch)
{
    public override IrNode With(ImmutableArray<IrNode> children) => new IrCatch(children[0]);

    public override string Describe() => "catch";
}
