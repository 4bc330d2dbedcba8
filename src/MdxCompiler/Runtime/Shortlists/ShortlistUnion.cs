namespace MdxCompiler.Runtime;

/// <summary>The members that are on either of two shortlists.</summary>
internal sealed class ShortlistUnion(Shortlist earlier, Shortlist last) : Shortlist
{
    public override long Size { get; } = earlier.Size + last.Size;

    public override bool MayBeFarShorter { get; } = earlier.MayBeFarShorter || last.MayBeFarShorter;

    public override bool IsOfDenseCells { get; } = earlier.IsOfDenseCells && last.IsOfDenseCells;

    private Shortlist Earlier => earlier;

    private Shortlist Last => last;

    [NeverFails]
    public static Shortlist? Of(Shortlist? left, Shortlist? right) =>
        left == InDoubt || right == InDoubt ? InDoubt
        : left is null || right is null ? null
        : left.Size == 0 ? right
        : right.Size == 0 ? left
        : new ShortlistUnion(left, right);

    // A sum over a set makes a chain as long as the set, so this does not recurse along it.
    public override int List(EvaluationContext context, Span<int> ids)
    {
        int count = 0;
        Shortlist rest = this;
        for (; rest is ShortlistUnion union; rest = union.Earlier)
        {
            count += union.Last.List(context, ids[count..]);
        }

        return count + rest.List(context, ids[count..]);
    }
}
