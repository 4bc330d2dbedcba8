using MdxCompiler.Ir;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Which members of a loop a probe is to find, besides those at which the expression fails.</summary>
internal enum Wanted
{
    /// <summary>Any; all that matters is whether the expression can fail.</summary>
    Anyone,

    /// <summary>Those at which it is not empty, or is true.</summary>
    Value,

    /// <summary>Those at which it is neither empty nor zero.</summary>
    NonZero,

    /// <summary>Those at which it is false, or empty.</summary>
    Absence,
}

/// <summary>
/// Code that gives the <see cref="Shortlist"/> of an expression in a loop, for all the loop's members at once.
/// </summary>
internal readonly record struct Probe
{
    private static readonly Callee Intersection = Callee.Of(ShortlistIntersection.Of);
    private static readonly Callee Union = Callee.Of(ShortlistUnion.Of);
    private static readonly IrNode AnyoneCode = Empty(typeof(Shortlist));

    private readonly IrNode? code;

    public Probe(IrNode? code, bool narrows, bool hasChecks, bool isSafe)
    {
        Narrows = narrows;
        HasChecks = hasChecks && (narrows || isSafe);
        IsSafe = isSafe;
        this.code = Narrows || HasChecks ? code : null;
    }

    public static Probe Anyone => new(null, narrows: false, hasChecks: false, isSafe: true);

    public static Probe Unknown => default;

    public static Probe Nobody { get; } = Finding(Constant(Shortlist.Nobody));

    public IrNode Code => code ?? AnyoneCode;

    /// <summary>The code, giving anyone if it fails. The expression itself will then say why.</summary>
    public IrNode Guarded => HasChecks ? new IrCatch(Code) : Code;

    /// <summary>Whether it can rule members out.</summary>
    public bool Narrows { get; }

    /// <summary>
    /// Whether it evaluates parts of the expression that are the same for all members, and fails if they do.
    /// </summary>
    public bool HasChecks { get; }

    /// <summary>
    /// Whether the expression fails for no member, given that the probe does not. Only then may what is evaluated after
    /// the expression rule members out too.
    /// </summary>
    public bool IsSafe { get; }

    public static Probe Finding(IrNode code, bool hasChecks = false) =>
        new(code, narrows: true, hasChecks, isSafe: true);

    /// <summary>The members that either finds.</summary>
    public static Probe Either(Probe left, Probe right) => new(
        left == Nobody ? right.Code : right == Nobody ? left.Code : Call(Union, [left.Code, right.Code]),
        left.Narrows && right.Narrows,
        left.HasChecks || right.HasChecks,
        left.IsSafe && right.IsSafe);

    /// <summary>The members that both find, where the second expression is evaluated only after the first.</summary>
    public static Probe Both(IrVariable domain, Probe first, Probe second)
    {
        if (!first.IsSafe)
        {
            return first;
        }

        IrNode? both = first.code is null || second.code is null
            ? first.code ?? second.code
            : Call(Intersection, [domain, .. PartsOf(first.code), .. PartsOf(second.code)]);
        return new(both, first.Narrows || second.Narrows, first.HasChecks || second.HasChecks, second.IsSafe);
    }

    /// <summary>The same inside a scope, a binding or a loop.</summary>
    public Probe Inside(Func<IrNode, IrNode> wrap, bool addsCheck) =>
        new(code is null && !addsCheck ? null : wrap(Code), Narrows, HasChecks || addsCheck, IsSafe);

    public Probe Unsafe() => new(code, Narrows, HasChecks, isSafe: false);

    private static ImmutableArray<IrNode> PartsOf(IrNode code) =>
        code is IrCall call && call.Callee == Intersection ? call.Children[1..] : [code];
}
