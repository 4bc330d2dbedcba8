using System.Text;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>Writes the IR as an indented tree. Unlike generated source, it shows names from the query.</summary>
internal sealed class IrPrinter
{
    private const int MaxIndent = 60;

    // A call or a read of up to this many nodes goes on one line.
    private const int MaxSizeOnOneLine = 6;

    private readonly MemberDirectory members;
    private readonly StringBuilder text = new();
    private readonly Dictionary<IrVariable, string> variables = [];
    private readonly UniqueNames names = new();

    private IrPrinter(MemberDirectory members) => this.members = members;

    public static string Print(IrProgram program)
    {
        IEnumerable<string> methods = program.Methods.OrderBy(method => method.Symbol.Number)
            .Select(method => new IrPrinter(program.Members).Print(method));
        return string.Join(
            '\n', methods.Append(new IrPrinter(program.Members).Print(program.Layout)).Where(part => part != ""));
    }

    private static bool FitsOneLine(IrNode node) => node.Children.IsEmpty
        || (node is IrCall or IrRead or IrDirectRead or IrGuard or IrShared
            && node.Size <= MaxSizeOnOneLine
            && node.Children.All(FitsOneLine));

    private string Print(IrMethod method)
    {
        string owner = method.Symbol.Member is Member member ? $" of {Describe(member)}" : "";
        string varying = method.Variation.Varying.IsEmpty ? "" : $", varying {Describe(method.Variation.Varying)}";
        WriteLine(0, $"{method.Symbol.Name}{owner}{varying}:");
        Write(method.Body, 1);
        return text.ToString();
    }

    private string Print(QueryLayout layout)
    {
        foreach ((Member member, FormulaEntry formula) in layout.Formulas)
        {
            if (formula.Support is { } support)
            {
                WriteLine(
                    0, $"{Describe(member)} is empty without facts of {string.Join(" or ", support.Select(Describe))}");
            }

            if (formula.HasFixedParts)
            {
                WriteLine(0, $"{Describe(member)} can filter a scan");
            }
        }

        return text.ToString();
    }

    private void WriteLine(int depth, string line) =>
        text.Append(' ', Math.Min(depth, MaxIndent) * 2).Append(line).Append('\n');

    private void Write(IrNode node, int depth, string prefix = "")
    {
        if (FitsOneLine(node))
        {
            WriteLine(depth, prefix + OneLine(node));
        }
        else if (node is IrLet or IrChoice && prefix != "")
        {
            WriteLine(depth, prefix.TrimEnd());
            Write(node, depth + 1);
        }
        else
        {
            WriteBlock(node, depth, prefix);
        }
    }

    private void WriteBlock(IrNode node, int depth, string prefix)
    {
        switch (node)
        {
            case IrLet let:
                Write(let.Value, depth, $"let {Declare(let.Variable)} = ");
                Write(let.Body, depth);
                break;
            case IrChoice choice:
                for (int arm = 0; arm + 1 < choice.Children.Length; arm += 2)
                {
                    Write(choice.Children[arm], depth, arm == 0 ? "if " : "else if ");
                    Write(choice.Children[arm + 1], depth, "then ");
                }

                Write(choice.Children[^1], depth, "else ");
                break;
            case IrScope scope:
                Write(scope.Member, depth, $"{prefix}with {Describe(scope.Candidates)} at ");
                Write(scope.Body, depth + 1);
                break;
            default:
                WriteLine(depth, (prefix + Heading(node)).TrimEnd() + LineOf(node));
                WriteChildren(node, depth + 1);
                break;
        }
    }

    private void WriteChildren(IrNode node, int depth)
    {
        string[] labels = node switch
        {
            IrLoop => ["count: ", "seed: ", "step: "],
            IrFold => ["over: ", "seed: ", "step: "],
            IrFilter => ["over: ", "where: "],
            IrNonEmptyCandidates => ["of: ", "across: "],
            IrRankingCandidates => ["of: ", "the first: ", "and those with: "],
            IrVersions => ["ordinary: "],
            _ => [],
        };
        for (int position = 0; position < node.Children.Length; position++)
        {
            // A let or a choice takes several lines, which would otherwise read as several arguments.
            IrNode child = node.Children[position];
            string label = labels.ElementAtOrDefault(position)
                ?? (node is IrCall && child is IrLet or IrChoice ? "value of: " : "");
            if (child is not IrContext)
            {
                Write(child, depth, label);
            }
        }
    }

    private string OneLine(IrNode node)
    {
        string heading = Heading(node);
        string operands = string.Join(", ", node.Children.Where(child => child is not IrContext).Select(OneLine));
        return node switch
        {
            IrShared => $"({heading}{operands})",
            IrCall or IrRead or IrDirectRead or IrGuard => $"{heading}({operands}){LineOf(node)}",
            _ => heading,
        };
    }

    private string Heading(IrNode node) => node switch
    {
        IrConstant constant => DescribeConstant(constant.Value),
        IrLiteral literal => literal.Value is bool truth ? (truth ? "true" : "false") : $"{literal.Value ?? "empty"}",
        IrVariable variable => NameOf(variable),
        IrCurrent current => $"current {Describe(HierarchySet.Of(current.Hierarchy))}",
        IrCall call => $"{call.Callee}",
        IrInvoke invoke => $"invoke {invoke.Method.Name}",
        IrCatch => "catch",
        IrLoop loop => $"loop {Declare(loop.Index)}{Start(loop)}, {Declare(loop.State)}{Resumption(loop)}",
        IrFold fold => $"fold {Describe(fold.Cursor)}, {Declare(fold.State)}",
        IrFilter filter => $"filter {Describe(filter.Cursor)}",
        IrCandidates => "candidates",
        IrCell cell => cell.Measure is Member measure ? $"cell of {Describe(measure)}" : "cell",
        IrRead read => $"read {Describe(read.Site)}",
        IrMemo memo => $"{(memo.IsSpeculative ? "speculative " : "")}memo by {Describe(memo.Site.Key)}",
        IrHoisted hoisted => $"{Declare(hoisted.Invariant)}, once for loop {hoisted.Loop}",
        IrShared shared => $"{Declare(shared.Variable)} := ",
        IrBudgetCheck => "check budget",
        IrRewind => "rewind scratch",
        IrRetain => "retain scratch",
        IrRecursionGuard => "guard recursion",
        IrVersions => "versions",
        IrFastPath path => path.Width == 1 ? "fast path" : $"fast path in {path.Width} lanes",
        IrGuard guard => $"guard {guard.Test.Name}",
        IrHoistedValue hoisted => $"ready {NameOf(hoisted.Invariant)}",
        IrDirectRead read => $"{(read.Type == typeof(Lanes) ? "load lanes" : "load")} {Describe(read.Site)}",
        _ => node.GetType().Name,
    };

    private static string LineOf(IrNode node) =>
        node is IrRead { Line: { } line } ? $" along coordinate {line.Position} in loop {line.Loop}" : "";

    private static string Resumption(IrLoop loop) =>
        loop.ResumePoint is { } point ? $", resumed by {point.Method.Name}" : "";

    private string Start(IrLoop loop) => loop.Start is { } start ? $" from {NameOf(start)}" : "";

    private string Declare(IrVariable variable) =>
        variables.GetValueOrDefault(variable) ?? (variables[variable] = names.Take(variable.Name));

    private string NameOf(IrVariable variable) => variables.GetValueOrDefault(variable) ?? $"unbound {variable.Name}";

    private string Describe(ReadSite site) => site.Measure is Member measure ? Describe(measure) : "cell";

    private string Describe(Member member) => members.UniqueNameOf(member);

    private string Describe(SetCursor cursor) => $"{Declare(cursor.Tuples)}[{Declare(cursor.Index)}]";

    private string Describe(HierarchySet hierarchies)
    {
        string[] known = [.. members.Schema.Hierarchies.Where(one => hierarchies.Contains(one.Ordinal))
            .Select(one => one.UniqueName)];
        return known is [var only] ? only : $"{{{string.Join(", ", known)}}}";
    }

    private string DescribeConstant(object? value) => value switch
    {
        Member member => Describe(member),
        Member[] list => $"{{{string.Join(", ", list.Select(Describe))}}}",
        MemberTuple tuple => $"({string.Join(", ", tuple.Members.ToArray().Select(Describe))})",
        TupleSet set => $"set of {set.Count}",
        MemberProperty property => $"property {property.Name}",
        string quoted => $"'{quoted}'",
        _ => $"{value}",
    };
}
