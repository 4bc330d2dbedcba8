using System.Diagnostics;
using System.Reflection;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>
/// Writes one method as flat statements, a local for each step. Emitting a node writes what it needs and returns an
/// operand: a local, a field or a literal. A step that has been taken already on the way here is not taken again.
/// </summary>
internal sealed class MethodEmitter(UnitEmitter unit, CodeWriter unitCode, bool reusesValues)
{
    private readonly Dictionary<IrVariable, string> variables = [];
    private readonly Dictionary<IrConstant, string> constants = [];
    private readonly List<(CodeWriter Declarations, bool IsCellLoop)> loops = [];
    private ImmutableDictionary<(string Step, int Scope), string> available = ImmutableDictionary<(string, int), string>.Empty;

    // What the ordinary turn of a loop has set up, for its quick turns to use.
    private readonly Dictionary<IrRead, (string Reader, string? Line)> readers = [];
    private readonly Dictionary<IrHoisted, (string Value, string Ready)> invariants = [];

    private CodeWriter code = unitCode.Reserve();
    private readonly CodeWriter helpers = unitCode.Reserve();

    // Set while a loop's step is being written for the second time.
    private QuickTurns? quick;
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

    // What is hoisted does not count, since it is retained anyway.
    private static bool TakesScratch(IrNode node) => node.Traits.HasFlag(Traits.UsesScratch) && node is not IrHoisted
        && (node is IrInvoke or IrCatch || (node is IrCall call && call.OwnTraits.HasFlag(Traits.UsesScratch)) || node.Children.Any(TakesScratch));

    private string Emit(IrNode node) => Emit(node, null);

    // Where the value is bound for a local that exists already, a choice may put it there itself.
    private string Emit(IrNode node, string? target)
    {
        string operand = EmitOperand(node, target);
        return quick is null || node is IrLiteral or IrContext ? operand : quick.Use(operand, node.Type);
    }

    private string EmitOperand(IrNode node, string? target) => node switch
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
        IrHoisted hoisted when quick is not null =>
            quick.Outlasts(hoisted.Loop) ? Require(quick.Use(invariants[hoisted].Ready, typeof(bool)), invariants[hoisted].Value) : Emit(hoisted.Children[0]),
        IrLoop loop => EmitLoop(loop),
        IrMemo memo => EmitMemo(memo),
        IrHoisted hoisted => EmitHoisted(hoisted),
        IrCatch guarded => Fill(Template.Catch, "caught", node, ("checkpoint", NewName("checkpoint")), ("empty", unit.Literal(guarded.Type, null))),
        _ => throw new UnreachableException($"{node.Describe()} cannot be emitted."),
    };

    private string NewName(string purpose)
    {
        string name = $"{char.ToLowerInvariant(purpose[0])}{purpose[1..]}{(char.IsDigit(purpose[^1]) ? "_" : "")}{nameCount++}";
        quick?.Declare(name);
        return name;
    }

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
        string[] arguments = [.. call.Children.Select(Emit)];
        string? simpler = quick is null ? null : call.Method.GetCustomAttribute<ForStoredMembersAttribute>()?.Method;
        foreach (string member in arguments.Where((_, index) => simpler is not null && call.Children[index].Type == typeof(Member)))
        {
            code.Line($"if ({member}.IsCalculated) goto lacking;");
        }

        string expression = $"{unit.NameOf(call.Method.DeclaringType!)}.{simpler ?? call.Method.Name}{typeArguments}({string.Join(", ", arguments)})";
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
        return Once(read, step, readsContext: false, () => quick is null ? EmitFullRead(read, coordinates) : EmitQuickRead(read, coordinates));
    }

    private string EmitFullRead(IrRead read, string[] coordinates)
    {
        (string reader, string result) = (unit.AddReader(read.Site), NewName("cell"));
        string positioned = reader + string.Concat(coordinates.Select((member, position) => $".At({position}, {member})"));
        if (read.Along is var (position, loop))
        {
            string line = NewName("line");
            readers[read] = (reader, line);
            loops[loop].Declarations.Line($"CellLine {line} = default;");
            (string target, string arguments) = coordinates.Length is 2 or 3
                ? (reader, $"{position}, {string.Join(", ", coordinates)}")
                : (positioned, $"{position}");
            code.Fill(Template.LineRead, ("result", result), ("line", line), ("member", coordinates[position]), ("reader", target), ("arguments", arguments));
            return result;
        }

        readers[read] = (reader, null);
        code.Line(read.Type == typeof(CellValue) ? $"CellValue {result} = {positioned}.ReadValue();"
            : coordinates.Length > QuickTurns.MaxCoordinates ? $"Number {result} = {positioned}.Read();"
            : $"Number {result} = {reader}.Read({string.Join(", ", coordinates)});");
        return result;
    }

    private string EmitQuickRead(IrRead read, string[] coordinates)
    {
        (string source, string members) = read.Along is var (position, loop) && quick!.Outlasts(loop)
            ? (quick.Use(readers[read].Line!, typeof(CellLine)), coordinates[position])
            : (quick!.Use(readers[read].Reader, typeof(CellReader)), string.Join(", ", coordinates));
        string result = NewName("cell");
        code.Line($"Number {result} = {Require($"{source}.Covers({members})", $"{source}[{members}]")};");
        return result;
    }

    private string Require(string condition, string operand)
    {
        code.Line($"if (!{condition}) goto lacking;");
        return operand;
    }

    private string EmitLoop(IrLoop loop)
    {
        (string count, string seed, int depth) = (Emit(loop.Count), Emit(loop.Seed), loops.Count);
        string state = variables[loop.State] = NewName(loop.State.Name);
        string index = variables[loop.Index] = NewName(loop.Index.Name);
        code.Fill(
            quick is null ? Template.Loop : Template.ShortLoop,
            ("type", unit.NameOf(loop.Type)),
            ("state", state),
            ("seed", seed),
            ("index", index),
            ("count", count),
            ("most", QuickTurns.MaxInnerTurns),
            ("declarations", () => loops.Add((code.Reserve(), loop.IsCellLoop))),
            ("mask", EvaluationContext.LoopStride - 1),
            ("step", () => EmitStep(loop)),
            ("quickTurns", () => EmitQuickTurns(loop, count)));
        loops.RemoveRange(depth, loops.Count - depth);
        return state;
    }

    private void EmitStep(IrLoop loop)
    {
        if (loop.IsCellLoop && TakesScratch(loop.Step))
        {
            code.Line("context.Scratch.Rewind();");
        }

        Assign(variables[loop.State], loop.Step);
    }

    private void EmitQuickTurns(IrLoop loop, string count)
    {
        var turns = new QuickTurns(loops.Count - 1);
        if (!reusesValues || !turns.Suit(loop))
        {
            return;
        }

        (CodeWriter caller, string state, string index, string name) = (code, variables[loop.State], variables[loop.Index], unit.NewMethodName("QuickTurns"));
        var step = new CodeWriter(indent: 3);
        (code, quick, variables[loop.State], variables[loop.Index]) = (step, turns, "state", "next");
        EmitStep(loop);
        string parameters = string.Concat(quick.Parameters.Select(parameter => $", {unit.NameOf(parameter.Value)} {parameter.Key}"));
        string arguments = string.Concat(quick.Parameters.Keys.Select(parameter => $", {parameter}"));
        (code, quick) = (caller, null);
        helpers.Fill(Template.QuickTurns, ("type", unit.NameOf(loop.Type)), ("name", name), ("parameters", parameters), ("step", () => helpers.Insert(step)));
        code.Fill(
            Template.QuickCall,
            ("state", state),
            ("name", name),
            ("index", index),
            ("count", count),
            ("mask", EvaluationContext.LoopStride - 1),
            ("arguments", arguments));
    }

    private string EmitMemo(IrMemo memo) => Fill(
        memo.IsSpeculative ? Template.SpeculativeMemo : Template.Memo,
        "remembered",
        memo,
        ("memo", unit.AddMemo(memo.Type, memo.Key)),
        ("set", memo.Set is null ? "" : $"{Emit(memo.Set)}, "),
        ("retain", () => Retain(memo, outlivesCell: true)));

    private string EmitHoisted(IrHoisted hoisted)
    {
        (string value, string ready) = (NewName("invariant"), NewName("ready"));
        invariants[hoisted] = (value, ready);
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
