using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The sets of the <c>Aggregate</c> members that are the same in every cell, such as a Total row, each evaluated when
/// first needed. With its set at hand such a member can filter a scan, and its parts need not be added up.
/// </summary>
internal sealed class FixedAggregates(EvaluationContext context) : IRunState
{
    // Null where the set is not of the member's own hierarchy, or fails, which the cells will then say.
    private readonly Dictionary<Member, Selection?> selections = [];

    /// <summary>How many such members the query has.</summary>
    public int Count { get; } = context.Program.Layout.Formulas.Values.Count(formula => formula.HasFixedParts);

    public Selection? Known(Member member) => selections.GetValueOrDefault(member);

    /// <summary>Evaluates the sets of those of some members that are new, and says whether there were any.</summary>
    public bool Resolve(ReadOnlySpan<Member> members)
    {
        bool isAnyNew = false;
        foreach (Member member in Count == 0 ? [] : members)
        {
            if (member.IsCalculated
                && context.FormulaOf(member) is { HasFixedParts: true, Selection: null }
                && selections.TryAdd(member, null))
            {
                selections[member] = Evaluate(member);
                isAnyNew = true;
            }
        }

        return isAnyNew;
    }

    /// <summary>Takes over what another context of the same run has evaluated.</summary>
    public void CopyFrom(FixedAggregates other)
    {
        foreach ((Member member, Selection? selection) in other.selections)
        {
            selections[member] = selection;
        }
    }

    public void Reset() => selections.Clear();

    private Selection? Evaluate(Member aggregate)
    {
        Checkpoint start = context.Save();
        try
        {
            TupleSet parts = Elements.PartsOf(context, aggregate) ?? TupleSet.Empty;
            return Selection.OfParts(context.Schema, aggregate, parts, context.Settings.Budget);
        }
        catch (EvaluationException)
        {
            context.Recover(start);
            return null;
        }
    }
}
