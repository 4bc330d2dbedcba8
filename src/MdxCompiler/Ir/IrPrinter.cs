using System.Text;
using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>Writes the IR as an indented tree, for <c>mdx explain</c>. Unlike generated source, it shows names from the query.</summary>
internal sealed class IrPrinter(MemberDirectory members)
{
    private const int MaxIndent = 60;

    private readonly StringBuilder text = new();

    public string Print(IrProgram program)
    {
        text.AppendJoin(", ", program.Schema.Hierarchies.Select(hierarchy => $"{hierarchy.Ordinal} = {hierarchy.UniqueName}")).Append('\n');
        foreach (IrMethod method in program.Methods)
        {
            string formula = method.Formula is Member member ? $" for {members.UniqueNameOf(member)}" : "";
            text.Append('\n').Append(method.Name).Append(formula).Append(", varying ").Append(method.Variation.Varying).Append('\n');
            Print(method.Body!, 1);
        }

        return text.ToString();
    }

    private void Print(IrNode node, int depth)
    {
        if (node is not IrContext)
        {
            string detail = node switch
            {
                IrConstant constant => $" {Describe(constant.Value)}",
                IrRead { Site.Measure: Member measure } => $" of {Describe(measure)}",
                _ => "",
            };
            text.Append(' ', Math.Min(depth, MaxIndent) * 2).Append(node.Describe()).Append(detail).Append(" : ").Append(node.Type.Name).Append('\n');
        }

        foreach (IrNode child in node.Children)
        {
            Print(child, depth + 1);
        }
    }

    private string Describe(object? value) => value switch
    {
        Member member => members.UniqueNameOf(member),
        MemberTuple tuple => $"({string.Join(", ", tuple.Members.ToArray().Select(members.UniqueNameOf))})",
        TupleSet set => $"set of {set.Count}",
        MemberProperty property => $"property {property.Name}",
        string quoted => $"'{quoted}'",
        _ => $"{value}",
    };
}
