using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>A loop's step, after a look at the deadline and the memory if the turn starts a new stride.</summary>
internal sealed class IrBudgetCheck(IrNode step) : IrWrapper(step)
{
    public override IrNode With(ImmutableArray<IrNode> children) => new IrBudgetCheck(children[0]);
}

/// <summary>The body, after taking back the scratch memory that has not been retained.</summary>
internal sealed class IrRewind(IrNode body) : IrWrapper(body)
{
    public override IrNode With(ImmutableArray<IrNode> children) => new IrRewind(children[0]);
}

/// <summary>The body, whose scratch memory is then kept until the query ends.</summary>
internal sealed class IrRetain(IrNode body) : IrWrapper(body)
{
    public override IrNode With(ImmutableArray<IrNode> children) => new IrRetain(children[0]);
}

/// <summary>A calculated member's formula, counted towards the limit on recursion while it is evaluated.</summary>
internal sealed class IrRecursionGuard(Member member, IrNode body) : IrWrapper(body)
{
    public Member Member => member;

    public override IrNode With(ImmutableArray<IrNode> children) => new IrRecursionGuard(member, children[0]);
}
