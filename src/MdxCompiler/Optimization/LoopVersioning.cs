using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Gives a simple loop a fast path. The slow paths of an ordinary turn, such as finding a cuboid, are calls, around
/// which the JIT keeps nothing in registers. The fast path has guards in their place, and falls back where one fails.
/// </summary>
/// <param name="depth">How many loops are around the loop.</param>
internal sealed class LoopVersioning(int depth)
{
    // A longer step gains little from a second version, and costs twice as much to compile.
    private const int MaxStepSize = 200;

    private static readonly Callee IsStored = Callee.Of(FastPathGuards.IsStored);
    private static readonly Callee IsLong = Callee.Of(LoopDomain.IsLong);
    private static readonly Callee IsNarrowed = Callee.Of(NarrowedLoop.Exists);
    private static readonly Callee IsShort = Callee.Of(FastPathGuards.IsShort);

    public static IrProgram Run(IrProgram program) =>
        program.HidesVolatility ? program : program.Rewrite(method => Visit(method.Body, depth: 0));

    private static IrNode Visit(IrNode node, int depth)
    {
        if (node is not IrLoop { Step: IrBudgetCheck { Body: var step } } loop)
        {
            return node.IsExpensive ? node.Map(child => Visit(child, depth)) : node;
        }

        var versioning = new LoopVersioning(depth);
        IrNode versions = Visit(step, depth + 1);
        IrNode plain = step.IsExpensive ? step.RewriteBottomUp(WithoutShortlist) : step;
        if (plain.Size <= MaxStepSize && HasSlowPath(plain) && versioning.IsSimple(plain, isInInnerLoop: false))
        {
            versions = new IrVersions([versions, new IrFastPath(width: 1, versioning.WithGuards(plain))]);
        }

        return loop.With([Visit(loop.Count, depth), Visit(loop.Seed, depth), new IrBudgetCheck(versions)]);
    }

    // A fast path takes only short inner loops. They have no shortlist, and need no context for one.
    private static IrNode WithoutShortlist(IrNode node) => node switch
    {
        IrChoice { Children: [var condition, _, var all] } when IsTestOfLength(condition) => all,
        IrScope { Member: IrVariable or IrConstant } scope when !scope.Body.Reads.Overlaps(scope.Candidates) =>
            scope.Body,
        _ => node,
    };

    private static bool IsTestOfLength(IrNode condition) =>
        condition is IrWrapper wrapper ? IsTestOfLength(wrapper.Body) :
            (condition as IrCall)?.Callee is { } test && (test == IsLong || test == IsNarrowed);

    private static bool HasSlowPath(IrNode node) => node is IrRead or IrHoisted || node.Children.Any(HasSlowPath);

    private static IrCall ForStoredMembers(IrCall call, string simpler) => new(
        Callee.Of(call.Callee.Owner.GetMethod(simpler)!),
        ImmutableArray.CreateRange(call.Children, argument =>
            argument.Type == typeof(Member) ? new IrGuard(IsStored, argument) : argument));

    // What is kept for a run of this loop, or of one around it, is still there from the last ordinary turn.
    private bool OutlastsTurn(int loop) => loop <= depth;

    private bool HasLastingLine(IrRead read) => read.Line is { } line && OutlastsTurn(line.Loop);

    private bool IsSimple(IrNode node, bool isInInnerLoop) => node switch
    {
        IrHoisted hoisted when OutlastsTurn(hoisted.Loop) => true,
        IrScope or IrMemo or IrInvoke or IrCatch => false,
        IrLoop when isInInnerLoop => false,
        IrRead when node.Type != typeof(Number) => false,
        IrRead read when !HasLastingLine(read) && read.Children.Length is 0 or > CellReader.MaxDirectCoordinates =>
            false,
        IrCall call when (call.OwnEffects & (Effects.Expensive | Effects.Volatile)) != 0 => false,
        _ => node.Children.All(child => IsSimple(child, isInInnerLoop || node is IrLoop)),
    };

    private IrNode WithGuards(IrNode node) => node switch
    {
        IrHoisted hoisted =>
            OutlastsTurn(hoisted.Loop) ? new IrHoistedValue(hoisted.Invariant) : WithGuards(hoisted.Body),
        IrRead read when HasLastingLine(read) =>
            new IrDirectRead(read.Type, read.Site, isOnLine: true, [WithGuards(read.Children[read.Line!.Position])]),
        IrRead read => new IrDirectRead(read.Type, read.Site, isOnLine: false, read.Map(WithGuards).Children),
        IrLoop { Step: IrBudgetCheck { Body: var step } } inner =>
            inner.With([new IrGuard(IsShort, WithGuards(inner.Count)), WithGuards(inner.Seed), WithGuards(step)]),
        IrCall call when call.Callee.Hint<ForStoredMembersAttribute>() is { } simpler =>
            ForStoredMembers((IrCall)call.Map(WithGuards), simpler.Method),
        _ => node.Map(WithGuards),
    };
}
