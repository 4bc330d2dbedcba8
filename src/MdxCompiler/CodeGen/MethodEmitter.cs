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
internal sealed partial class MethodEmitter
{
    private readonly UnitEmitter unit;
    private readonly bool reusesValues;
    private readonly Dictionary<IrVariable, string> variables = [];
    private readonly Dictionary<IrConstant, string> constants = [];
    private ImmutableDictionary<(string Step, int Scope), string> available = ImmutableDictionary<(string, int), string>.Empty;
    private CodeWriter code;
    private int scope;
    private int nameCount;

    public MethodEmitter(UnitEmitter unit, CodeWriter unitCode, bool reusesValues) =>
        (this.unit, this.reusesValues, code, helpers) = (unit, reusesValues, unitCode.Reserve(), unitCode.Reserve());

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
        IrLaneRead lanes => EmitRead(lanes.Read, lanes.Position),
        IrGather gather => EmitGather(gather),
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
            ("body", new Action(() => result = Emit(node.Body))));
        scope = outer;
        return result;
    }

    private string EmitMemo(IrMemo memo) => Fill(
        memo.IsSpeculative ? Template.SpeculativeMemo : Template.Memo,
        "remembered",
        memo,
        ("memo", unit.AddMemo(memo.Type, memo.Key)),
        ("set", memo.Set is null ? "" : $"{Emit(memo.Set)}, "),
        ("retain", () => Retain(memo, outlivesCell: true)));

    private void Retain(IrNode node, bool outlivesCell)
    {
        if (outlivesCell && Build.CanHoldScratch(node.Type) && node.Effects.HasFlag(Effects.UsesScratch))
        {
            code.Line("context.Scratch.Retain();");
        }
    }
}
