using System.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>
/// Writes one method as flat statements, a local for each step. Emitting a node writes what it needs and returns an
/// operand: a local, a field or a literal. A step that has been taken already on the way here is not taken again.
/// </summary>
internal sealed class MethodEmitter(UnitEmitter unit, CodeWriter code, bool reusesValues)
{
    private const int MaxInlinedCoordinates = 4;

    // A longer step gains little from a second copy, and costs twice as much to compile.
    private const int MaxQuickStepSize = 200;

    private readonly Dictionary<IrVariable, string> variables = [];
    private readonly Dictionary<IrConstant, string> constants = [];
    private readonly List<(CodeWriter Declarations, bool IsCellLoop)> loops = [];
    private ImmutableDictionary<(string Step, int Scope), string> available = ImmutableDictionary<(string, int), string>.Empty;

    // What a loop's ordinary turn has set up for its quick turns: the reader or line of a read, the local and flag of an invariant.
    private readonly Dictionary<IrNode, (string Source, string Ready)> prepared = [];

    // The label that a quick turn jumps to when it lacks something; null outside quick turns.
    private string? quickExit;
    private int scope;
    private int nameCount;

    public void Emit(IrMethod method)
    {
        (string, object)[] holes = [("type", unit.NameOf(method.Type)), ("name", method.Name), ("body", () => Assign("result", method.Body!))];
        if (method.Formula is Member member)
        {
            code.Fill(Template.Formula, [.. holes, ("member", unit.AddConstant(typeof(Member), member))]);
        }
        else
        {
            code.Fill(Template.Method, holes);
        }
    }

    // Where the value is bound for a local that exists already, a choice may put it there itself.
    private string Emit(IrNode node) => Emit(node, null);

    private string Emit(IrNode node, string? target) => node switch
    {
        IrContext => "context",
        IrLiteral literal => unit.Literal(literal.Type, literal.Value),
        IrConstant constant => constants.GetValueOrDefault(constant) ?? (constants[constant] = unit.AddConstant(constant.Type, constant.Value)),
        IrVariable variable => variables[variable],
        IrCurrent current => Step(node, "member", $"current[{current.Hierarchy}]", readsContext: true),
        IrInvoke invoke => Step(node, "value", $"{invoke.Method.Name}()", readsContext: true),
        IrCall call => EmitCall(call),
        IrLet let => EmitLet(let, target),
        IrChoice choice => EmitChoice(choice, target ?? Declare(choice.Type, "choice")),
        IrScope scoped => EmitScope(scoped),
        IrRead read => EmitRead(read),
        IrHoisted when quickExit is not null => Require(prepared[node].Ready, prepared[node].Source),
        IrLoop loop => EmitLoop(loop),
        IrMemo memo => EmitMemo(memo),
        IrHoisted hoisted => EmitHoisted(hoisted),
        IrCatch guarded => Fill(Template.Catch, "caught", node, ("checkpoint", NewName("checkpoint")), ("empty", unit.Literal(guarded.Type, null))),
        _ => throw new UnreachableException($"{node.Describe()} cannot be emitted."),
    };

    private string NewName(string purpose) => $"{char.ToLowerInvariant(purpose[0])}{purpose[1..]}{(char.IsDigit(purpose[^1]) ? "_" : "")}{nameCount++}";

    private string Step(IrNode node, string purpose, string expression, bool readsContext) => Once(node, expression, readsContext, () =>
    {
        string name = NewName(purpose);
        code.Line($"{unit.NameOf(node.Type)} {name} = {expression};");
        return name;
    });

    private string Once(IrNode node, string step, bool readsContext, Func<string> take)
    {
        (string, int) key = (step, readsContext ? scope : 0);
        if (available.TryGetValue(key, out string? name))
        {
            return name;
        }

        name = take();
        available = reusesValues && node.IsReusable ? available.SetItem(key, name) : available;
        return name;
    }

    // Locals that are declared inside a block are not available after it.
    private void InBlock(Action write)
    {
        ImmutableDictionary<(string, int), string> outer = available;
        write();
        available = outer;
    }

    private void Assign(string target, IrNode value) => InBlock(() =>
    {
        if (Emit(value, target) is var operand && operand != target)
        {
            code.Line($"{target} = {operand};");
        }
    });

    // For templates that put the value of the node's last child into $result$.
    private string Fill(Template template, string purpose, IrNode node, params (string, object)[] holes)
    {
        string result = NewName(purpose);
        code.Fill(template, [.. holes, ("type", unit.NameOf(node.Type)), ("result", result), ("body", () => Assign(result, node.Children[^1]))]);
        return result;
    }

    private string EmitCall(IrCall call)
    {
        string typeArguments = call.Method.IsGenericMethod ? $"<{string.Join(", ", call.Method.GetGenericArguments().Select(unit.NameOf))}>" : "";
        string expression = $"{unit.NameOf(call.Method.DeclaringType!)}.{call.Method.Name}{typeArguments}({string.Join(", ", call.Children.Select(Emit))})";
        return Step(call, call.Method.Name, expression, readsContext: !call.OwnReads.IsEmpty);
    }

    private string EmitLet(IrLet let, string? target)
    {
        variables[let.Variable] = Emit(let.Value);
        return Emit(let.Body, target);
    }

    private string Declare(Type type, string purpose)
    {
        string name = NewName(purpose);
        code.Line($"{unit.NameOf(type)} {name};");
        return name;
    }

    private string EmitChoice(IrChoice choice, string result)
    {
        if (choice.Children is [var condition, var then, var otherwise])
        {
            code.Block($"if ({Emit(condition)})", () => Assign(result, then));
            if (otherwise is not IrVariable unchanged || variables[unchanged] != result)
            {
                code.Block("else", () => Assign(result, otherwise));
            }

            return result;
        }

        // Arms follow one another instead of nesting, so a CASE of a thousand arms is no deeper than one of two.
        code.Block("do", () => InBlock(EmitArms), "} while (false);");
        return result;

        void EmitArms()
        {
            for (int arm = 0; arm + 1 < choice.Children.Length; arm += 2)
            {
                code.Block($"if ({Emit(choice.Children[arm])})", () =>
                {
                    Assign(result, choice.Children[arm + 1]);
                    code.Line("break;");
                });
            }

            Assign(result, choice.Children[^1]);
        }
    }

    private string EmitScope(IrScope node)
    {
        (string member, int outer, string result) = (Emit(node.Member), scope, "");
        scope = ++nameCount;
        code.Fill(
            Template.Scope,
            ("hierarchy", (object?)node.Candidates.Single ?? $"{member}.Hierarchy"),
            ("member", member),
            ("saved", NewName("outer")),
            ("body", () => { result = Emit(node.Body); }
        ));
        scope = outer;
        return result;
    }

    private string EmitRead(IrRead read)
    {
        string[] coordinates = [.. read.Children.Select(Emit)];
        string hierarchies = string.Join(',', read.Site.Hierarchies);
        string step = $"{read.Type.Name} {read.Site.Measure} {hierarchies} at {string.Join(',', coordinates)}";
        return Once(read, step, readsContext: false, () => quickExit is null ? EmitFullRead(read, coordinates) : EmitQuickRead(read, coordinates));
    }

    private string EmitFullRead(IrRead read, string[] coordinates)
    {
        (string reader, string result) = (unit.AddReader(read.Site), NewName("cell"));
        string positioned = reader + string.Concat(coordinates.Select((member, position) => $".At({position}, {member})"));
        if (read.Along is var (position, loop))
        {
            string line = NewName("line");
            prepared[read] = (line, "");
            loops[loop].Declarations.Line($"CellLine {line} = default;");
            (string target, string arguments) = coordinates.Length is 2 or 3 ? (reader, $"{position}, {string.Join(", ", coordinates)}") : (positioned, $"{position}");
            code.Fill(Template.LineRead, ("result", result), ("line", line), ("member", coordinates[position]), ("reader", target), ("arguments", arguments));
            return result;
        }

        prepared[read] = (reader, "");
        code.Line(read.Type == typeof(CellValue) ? $"CellValue {result} = {positioned}.ReadValue();"
            : coordinates.Length > MaxInlinedCoordinates ? $"Number {result} = {positioned}.Read();"
            : $"Number {result} = {reader}.Read({string.Join(", ", coordinates)});");
        return result;
    }

    private string EmitQuickRead(IrRead read, string[] coordinates)
    {
        (string source, string result) = (prepared[read].Source, NewName("cell"));
        string members = read.Along is var (position, _) ? coordinates[position] : string.Join(", ", coordinates);
        code.Line($"Number {result} = {Require($"{source}.Covers({members})", $"{source}[{members}]")};");
        return result;
    }

    // A step has no effect before its end, so a quick turn can give up anywhere and leave the turn to the ordinary code.
    private string Require(string condition, string operand)
    {
        code.Line($"if (!{condition}) goto {quickExit};");
        return operand;
    }

    private string EmitLoop(IrLoop loop)
    {
        (string count, string seed) = (Emit(loop.Count), Emit(loop.Seed));
        string state = variables[loop.State] = NewName(loop.State.Name);
        string index = variables[loop.Index] = NewName(loop.Index.Name);
        code.Fill(
            Template.Loop,
            ("type", unit.NameOf(loop.Type)),
            ("state", state),
            ("seed", seed),
            ("index", index),
            ("count", count),
            ("declarations", () => loops.Add((code.Reserve(), loop.IsCellLoop))),
            ("mask", EvaluationContext.LoopStride - 1),
            ("step", (Action)EmitStep),
            ("quickTurns", (Action)EmitQuickTurns));
        loops.RemoveAt(loops.Count - 1);
        return state;

        void EmitStep()
        {
            if (loop.IsCellLoop && loop.Step.Traits.HasFlag(Traits.UsesScratch))
            {
                code.Line("context.Scratch.Rewind();");
            }

            Assign(state, loop.Step);
        }

        // The slow paths of a turn are calls, around which the JIT keeps nothing in registers; so a copy without them runs the bulk.
        void EmitQuickTurns()
        {
            if (reusesValues && loop.Step.Size <= MaxQuickStepSize && loop.Step.Children.Any(HasSlowPath) && IsStraight(loop.Step))
            {
                (quickExit, variables[loop.Index]) = (NewName("ordinary"), NewName("next"));
                code.Fill(
                    Template.QuickTurns,
                    ("index", index),
                    ("count", count),
                    ("mask", EvaluationContext.LoopStride - 1),
                    ("end", NewName("last")),
                    ("next", variables[loop.Index]),
                    ("exit", quickExit),
                    ("step", (Action)EmitStep));
                quickExit = null;
            }
        }
    }

    private static bool HasSlowPath(IrNode node) => node is IrRead or IrHoisted || node.Children.Any(HasSlowPath);

    private static bool IsStraight(IrNode node) => node switch
    {
        IrHoisted => true,
        IrRead read => read.Type == typeof(Number) && (read.Along is not null || read.Children.Length is > 0 and <= MaxInlinedCoordinates) && read.Children.All(IsStraight),
        IrScope or IrLoop or IrMemo or IrInvoke or IrCatch => false,
        _ => !node.Traits.HasFlag(Traits.Volatile) && node is not IrCall { OwnTraits: Traits.Expensive or (Traits.Expensive | Traits.UsesScratch) } && node.Children.All(IsStraight),
    };

    private string EmitMemo(IrMemo memo) => Fill(
        Template.Memo,
        "remembered",
        memo,
        ("memo", unit.AddMemo(memo.Type, memo.Key)),
        ("set", memo.Set is null ? "" : $"{Emit(memo.Set)}, "),
        ("retain", () => Retain(memo, outlivesCell: true)));

    private string EmitHoisted(IrHoisted hoisted)
    {
        (string value, string ready) = (NewName("invariant"), NewName("ready"));
        prepared[hoisted] = (value, ready);
        (CodeWriter declarations, bool isCellLoop) = loops[hoisted.Loop];
        declarations.Line($"{unit.NameOf(hoisted.Type)} {value} = default;");
        declarations.Line($"bool {ready} = false;");
        code.Fill(Template.Hoisted, ("ready", ready), ("body", () => Assign(value, hoisted.Children[0])), ("retain", () => Retain(hoisted, isCellLoop)));
        return value;
    }

    private void Retain(IrNode node, bool outlivesCell)
    {
        if (outlivesCell && Build.CanHoldScratch(node.Type) && node.Traits.HasFlag(Traits.UsesScratch))
        {
            code.Line("context.Scratch.Retain();");
        }
    }
}
