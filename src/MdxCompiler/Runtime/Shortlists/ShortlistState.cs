using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>What one run keeps from cell to cell for making shortlists.</summary>
internal sealed class ShortlistState(EvaluationContext context) : IRunState
{
    private readonly Dictionary<LineKind, LineReader> readers = [];
    private readonly Dictionary<(MemberProperty, int, int), DateOrder> orders = [];
    private readonly Dictionary<MemberProperty, DerivedOnDemand> indexes = [];

    // The last few, since a set that is no run takes a pass to index, and a query's loops take turns.
    private readonly LoopDomain?[] domains = new LoopDomain?[4];
    private int nextDomain;
    private LoopDomain? question;
    private Shortlist? answer;

    /// <summary>By test and tier; null where the test fails for some member.</summary>
    public Dictionary<(MemberTestSite Site, int Tier), PassingMembers?> PassingMembers { get; } = [];

    /// <summary>In a measure's probe: the set that <c>NON EMPTY</c> is asking about.</summary>
    public static LoopDomain Question(EvaluationContext context) => context.Shortlists.question!;

    /// <summary>Ends a measure's probe.</summary>
    public static bool Answer(EvaluationContext context, Shortlist? shortlist)
    {
        context.Shortlists.answer = shortlist;
        return true;
    }

    [NeverFails]
    public static LoopDomain DomainOf(EvaluationContext context, TupleSet set) => context.Shortlists.DomainOf(set);

    /// <summary>Runs a measure's probe in the current context.</summary>
    public Shortlist? Ask(int probe, LoopDomain domain)
    {
        LoopDomain? outer = question;
        question = domain;
        context.Unit.EvaluateValue(probe);
        question = outer;
        return answer;
    }

    public LineReader ReaderOf(LineKind kind) =>
        readers.TryGetValue(kind, out LineReader? reader) ? reader : readers[kind] = new LineReader(context, kind);

    public DateOrder OrderOf(MemberProperty<Moment> column, int first, int length) =>
        orders.TryGetValue((column, first, length), out DateOrder? order)
            ? order
            : orders[(column, first, length)] = new DateOrder(context, new DatedRun(column, first, length));

    public DerivedOnDemand IndexOf(MemberProperty<string?> column) =>
        indexes.TryGetValue(column, out DerivedOnDemand? index) ? index : indexes[column] = Indexing(column);

    public void Reset()
    {
        readers.Clear();
        orders.Clear();
        indexes.Clear();
        PassingMembers.Clear();
        Array.Clear(domains);
        question = null;
        answer = null;
    }

    private DerivedOnDemand Indexing(MemberProperty<string?> column) => new(
        context,
        new CuboidKey { Source = new Derivation(DerivationKind.MembersByText, column) },
        budget => DerivedCuboids.MembersByText(column, budget));

    private LoopDomain DomainOf(TupleSet set)
    {
        foreach (LoopDomain? known in domains)
        {
            if (known is not null && known.Set.IsSameSlice(set))
            {
                return known;
            }
        }

        var domain = new LoopDomain(context, set);
        if (!context.Scratch.WillReuse(set))
        {
            domains[nextDomain] = domain;
            nextDomain = (nextDomain + 1) % domains.Length;
        }

        return domain;
    }
}
