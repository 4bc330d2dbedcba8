using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Totals of what a set shows. Each is a member made at run time, which aggregates its parts and otherwise passes for
/// the stored member.
/// </summary>
[FunctionFamily("Sets")]
internal static class VisualTotals
{
    // Below every formula, so that a ratio is worked out from the totals and not added up.
    private const int SolveOrder = CalculatedMember.SlicerSolveOrder + 1;

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "VisualTotals",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set, new("pattern", TypeKind.Text, DefaultArgument.Omitted)],
            "The set with each member that its descendants follow replaced by the total of just those. "
            + "The pattern names it: `*` is the member's name and `**` a star.",
            "VisualTotals({[Time].[2020], [Time].[2020].[Q1 2020], [Time].[2020].[Q2 2020]}, '* so far')")
        {
            Binding = (call, binder) =>
                call.Type.Shape.Length > 1 ? binder.Error(Problems.NeedsMembers("VisualTotals"), call[0].Syntax) : call,
            Lowering = (call, ir) =>
                Call(
                    Of,
                    [ir.Lower(call[0]), call[1] is BoundOmitted ? Empty(typeof(string)) : ir.Lower(call[1])],
                    effects: Effects.Expensive),
        },
    ];

    public static TupleSet Of(EvaluationContext context, TupleSet set, string? pattern)
    {
        var result = new SetBuilder(context, 1, set.Count);
        Span<Member> members = result.AddUnfilled(set.Count);
        set.Members.CopyTo(members);

        // From the end, so that the totals within a total are made before it.
        for (int index = members.Length - 2; index >= 0; index--)
        {
            context.Spend(2);
            if (Lineage.Identity(context, members[index]) is { IsCalculated: false } stored
                && Lineage.IsAncestor(context, stored, members[index + 1]))
            {
                members[index] = context.AddMember(
                    Total(context, members[index], PartsOf(context, stored, members[(index + 1)..]), pattern));
            }
        }

        return result.ToSet();
    }

    // A total among the followers is replaced by its own parts, so that the parts are stored members and a distinct
    // count can filter by them.
    private static TupleSet PartsOf(EvaluationContext context, Member total, ReadOnlySpan<Member> followers)
    {
        var parts = new SetBuilder(context);
        Member covered = total.Null;
        foreach (Member member in followers)
        {
            context.Spend(2);
            if (!Lineage.IsAncestor(context, total, member))
            {
                break;
            }

            if (covered.IsNull || !Lineage.IsAncestor(context, covered, member))
            {
                Selection? inner = member.IsCalculated ? context.Members[member].Rollup : null;
                covered = inner is null ? total.Null : member;
                if (inner is null)
                {
                    parts.Add(member);
                }
                else
                {
                    parts.AddAll(inner.Tuples);
                }
            }
        }

        return parts.ToSet().Copy(context.Settings.Budget);
    }

    private static CalculatedMember Total(EvaluationContext context, Member member, TupleSet parts, string? pattern)
    {
        MemberDirectory members = context.Members;
        Member stored = members.IdentityOf(member);
        var rollup = new Selection(context.Schema, parts, context.Settings.Budget);
        if (member != stored)
        {
            // As in Mondrian, a total that is totalled again keeps the name that it has.
            return members[member] with { Rollup = rollup };
        }

        return new CalculatedMember(
            Substitute(context, pattern, members.NameOf(stored)), members.LevelOf(stored), members.ParentOf(stored))
        {
            Caption = Substitute(context, pattern, members.CaptionOf(stored)),
            Rollup = rollup,
            StandsFor = stored,
            SolveOrder = SolveOrder,
        };
    }

    private static string Substitute(EvaluationContext context, string? pattern, string name)
    {
        if (pattern is null)
        {
            return name;
        }

        context.RequireTextLength(pattern.Length + ((double)pattern.AsSpan().Count('*') * name.Length));
        return string.Join(
            '*', pattern.Split("**").Select(piece => piece.Replace("*", name, StringComparison.Ordinal)));
    }
}
