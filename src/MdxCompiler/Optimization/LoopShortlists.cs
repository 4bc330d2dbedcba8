using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Keeps a loop over a large level to the members that can count. In each cell,
/// <c>Sum(Filter(issues, DateInPeriod(Get('Due'), week)), Created)</c> then visits just the issues that have facts
/// there and are due in that week. The loop's own step stays as it is.
/// </summary>
internal sealed class LoopShortlists(IrProgram program)
{
    // A loop that runs only once needs this many members to repay what is derived for its probe.
    private const int MinMembersOfSingleRun = 1 << 15;

    public static IrProgram Run(IrProgram program)
    {
        var pass = new LoopShortlists(program);
        return program.HidesVolatility ? program : program.Rewrite(method => method.Symbol.Kind switch
        {
            MethodKind.Probe => method.Body,
            MethodKind.Slicer or MethodKind.Axis or MethodKind.NamedSet => pass.Visit(method.Body, isRepeated: false),
            _ => pass.Visit(method.Body, isRepeated: true),
        });
    }

    // A loop is probed as it was written, before the loops inside it are narrowed.
    private IrNode Visit(IrNode node, bool isRepeated) => node switch
    {
        IrRankingCandidates ranked => Visit(ranked, isRepeated),
        { IsExpensive: false } => node,
        IrCall { Children: [IrFold fold] } call when call.Callee.Hint<TotalsAttribute>() is not null =>
            call.With([Visit(fold, isRepeated, addsUp: true)]),
        IrFold fold => Visit(fold, isRepeated, addsUp: false),
        IrFilter filter => Visit(filter, isRepeated),
        _ => node.Map(child => Visit(child, isRepeated || node is IrLoop)),
    };

    private IrNode Visit(IrFold fold, bool isRepeated, bool addsUp)
    {
        IrNode set = Visit(fold.Set, isRepeated);
        IrNode Loop(IrNode members, IrNode step) => fold.With([members, fold.Seed, Visit(step, isRepeated: true)]);
        if (RunningFolds.Grows(fold.Set)
            || BuilderFor(fold.Set, fold.Cursor.Shape, fold.Step, isRepeated) is not { } builder)
        {
            return Loop(set, fold.Step);
        }

        builder.LeaveOpen(fold.Cursor.Tuples, fold.Cursor.Index, fold.State);
        LoopNeeds needs = NeedsOf(fold.Step);
        return addsUp && fold.Step is IrCall { Children: [_, var value] } && UnlessZero(value) is { } nonZero
            ? Narrowed(builder, set, builder.Of(nonZero, Wanted.Value), needs | LoopNeeds.OneOther, Loop)
            : Narrowed(builder, set, builder.OfStep(fold.Step, fold.State), needs, Loop);
    }

    private IrNode Visit(IrFilter filter, bool isRepeated)
    {
        IrNode set = Visit(filter.Set, isRepeated);
        IrNode Loop(IrNode members, IrNode condition) => filter.With([members, Visit(condition, isRepeated: true)]);
        if (BuilderFor(filter.Set, filter.Cursor.Shape, filter.Condition, isRepeated) is not { } builder)
        {
            return Loop(set, filter.Condition);
        }

        builder.LeaveOpen(filter.Cursor.Tuples, filter.Cursor.Index);
        return Narrowed(builder, set, builder.Of(filter.Condition, Wanted.Value), NeedsOf(filter.Condition), Loop);
    }

    private IrNode Visit(IrRankingCandidates ranked, bool isRepeated)
    {
        IrNode set = Visit(ranked.Set, isRepeated);
        if (ranked.Set is IrFilter || BuilderFor(ranked.Set, [ranked.Pinned], null, isRepeated) is not { } builder)
        {
            return set;
        }

        Probe probe = builder.Of(ranked.Value, Wanted.Value);
        LoopNeeds needs = NeedsOf(ranked.Value);
        return builder.IsUseful(probe)
            ? Let(set, "all", all => IfLong(builder, all, Apply(builder, probe, ranked.Leading, needs), all))
            : set;
    }

    private static LoopNeeds NeedsOf(IrNode step) => IsArithmetic(step) ? LoopNeeds.ShortListOnly : LoopNeeds.None;

    // Such a step is likely to take several turns at once.
    private static bool IsArithmetic(IrNode node) => node switch
    {
        IrCall call when !call.Callee.Owner.IsDefined(typeof(LanewiseAttribute), inherit: false) => false,
        IrInvoke or { IsExpensive: true } => false,
        _ => node.Children.All(IsArithmetic),
    };

    // For IIf(condition, x, 0) and CoalesceEmpty(x, 0): what has to hold, or to have a value, for it not to be 0.
    private static IrNode? UnlessZero(IrNode value) => value switch
    {
        IrChoice { Children: [var condition, _, IrConstant { Value: Number { Value: 0 } }] } => condition,
        IrCall { Children: [var number, IrConstant { Value: Number { Value: 0 } }] } call
            when call.Callee == Callee.Of(Arithmetic.Coalesce) => number,
        _ => null,
    };

    private static IrNode Narrowed(
        ProbeBuilder builder, IrNode set, Probe probe, LoopNeeds needs, Func<IrNode, IrNode, IrNode> loop)
    {
        IrNode step = builder.Step!;
        if (!builder.IsUseful(probe))
        {
            return loop(set, step);
        }

        IrNode members = Apply(builder, probe, Literal(0), needs);
        List<SharedLine> shared = builder.SharedLines;
        if (shared.Count == 0)
        {
            return loop(Let(set, "all", all => IfLong(builder, all, members, all)), step);
        }

        IrNode narrowing = shared.Aggregate(
            (IrNode)Call(NarrowedLoop.Of, [builder.Domain, members, .. shared.Select(line => line.Line)]),
            (inner, line) => new IrLet(line.Line, line.Code, inner));
        return Let(set, "all", all =>
            Let(IfLong(builder, all, narrowing, Empty(typeof(NarrowedLoop))), "narrowed", narrowed =>
                If(Call(NarrowedLoop.Exists, narrowed), WithLines(narrowed), loop(all, step))));

        IrNode WithLines(IrNode narrowed) => Let(
            [.. shared.Select((_, number) => Call(NarrowedLoop.LineOf, narrowed, Literal(number)))],
            "line",
            lines => loop(Call(NarrowedLoop.MembersOf, narrowed), LookingUp(builder, lines, step)));
    }

    private static IrCall Apply(ProbeBuilder builder, Probe probe, IrNode leading, LoopNeeds needs) =>
        Call(Narrowing.Apply, builder.Domain, probe.Guarded, leading, Literal(needs));

    private static IrNode IfLong(ProbeBuilder builder, IrNode set, IrNode withDomain, IrNode otherwise) => If(
        Call(LoopDomain.IsLong, set),
        new IrLet(builder.Domain, Call(ShortlistState.DomainOf, set), withDomain),
        otherwise);

    // For a member that is not on a line, the step itself must tell a zero from an empty.
    private static IrNode LookingUp(ProbeBuilder builder, ImmutableArray<IrNode> lines, IrNode node)
    {
        int number = builder.SharedLines.FindIndex(shared => shared.Part == node);
        if (number < 0)
        {
            return node is IrCall or IrChoice or IrLet ? node.Map(child => LookingUp(builder, lines, child)) : node;
        }

        return Let(Call(SparseLine.NonZeroAt, lines[number], new IrCurrent(builder.Ordinal)), "known", known =>
            If(IsEmpty(known), node, builder.SharedLines[number].Truth is bool truth ? Literal(truth) : known));
    }

    private static bool IsSurelyShort(IrNode set) => set switch
    {
        IrConstant { Value: TupleSet members } => !LoopDomain.IsLong(members),
        IrCall { Children: [.., IrConstant { Value: Level level }] } call
            when call.Children.Length == 1 || call.Callee.Hint<DescendsAttribute>() is not null =>
            !LoopDomain.IsLong(level.Members),
        _ => false,
    };

    // Such as YTD() and PreviousPeriods: a few periods, of which most have facts.
    private static bool IsAroundCurrentPeriod(IrNode set) =>
        !set.Reads.IsEmpty && (set as IrCall)?.Callee.Hint<DescendsAttribute>() is null;

    private ProbeBuilder? BuilderFor(IrNode set, ImmutableArray<HierarchySet> shape, IrNode? step, bool isRepeated)
    {
        if (shape is not [{ Single: int ordinal }] || set is IrCandidates || IsSurelyShort(set))
        {
            return null;
        }

        Hierarchy hierarchy = program.Members.Schema.Hierarchies[ordinal];
        if (hierarchy.Dimension.IsTime && IsAroundCurrentPeriod(set))
        {
            return null;
        }

        bool isLarge = isRepeated
            ? ProbeBuilder.IsWorthProbing(hierarchy)
            : ProbeBuilder.IsWorthProbing(hierarchy, MinMembersOfSingleRun);
        return isLarge ? new ProbeBuilder(program, ordinal) { Step = step } : null;
    }
}
