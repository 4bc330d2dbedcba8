using System.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>
/// Prints one method. Emitting a node writes the statements that it needs, and returns a short expression for its
/// value, which must be used before any other statement is written. Only short expressions nest, since C# fails on deep
/// ones.
/// </summary>
internal sealed partial class MethodEmitter
{
    // A longer expression gets a local and a line of its own.
    private const int MaxNestedLength = 48;
    private const int MaxNestedSize = 4;

    private readonly UnitEmitter unit;
    private readonly string name;
    private readonly CodeWriter code;
    private readonly UniqueNames locals = new("context", "current", "slots", "done", "last");
    private readonly Dictionary<IrVariable, string> variables = [];

    private MethodEmitter(UnitEmitter unit, string name, CodeWriter code)
    {
        this.unit = unit;
        this.name = name;
        this.code = code;
    }

    public static void Emit(UnitEmitter unit, CodeWriter code, IrMethod method)
    {
        var emitter = new MethodEmitter(unit, method.Symbol.Name, code);
        string header = $"private {unit.Names.Of(method.Symbol.Type)} {method.Symbol.Name}()";
        code.Line("");
        if (IsShortExpression(method.Body))
        {
            code.Line($"{header} => {emitter.Value(method.Body)};");
            return;
        }

        code.Block(header, () => code.Line($"return {emitter.Value(method.Body)};"));
        code.Insert(emitter.fastPaths);
    }

    private static bool IsAtom(IrNode node) => node is IrContext or IrLiteral or IrConstant or IrVariable;

    // Whether the node needs no statement, and is short enough to stand inside another expression.
    private static bool IsShortExpression(IrNode node) => IsAtom(node)
        || node is IrCurrent or IrInvoke
        || (node is IrCall { Size: <= MaxNestedSize, Height: <= 2 } && node.Children.All(IsShortExpression));

    private string Value(IrNode node, string? wanted = null) => node switch
    {
        IrContext => "context",
        IrLiteral literal => unit.Names.Literal(literal.Type, literal.Value),
        IrConstant constant => FromOutside(unit.Constant(constant, constant.Type, constant.Value), constant.Type),
        IrVariable variable => Variable(variable),
        IrCurrent current => $"current[{current.Hierarchy}]",
        IrInvoke invoke => $"{invoke.Method.Name}()",
        IrCall call => $"{unit.Names.Of(call.Callee)}({string.Join(", ", Arguments(call.Children))})",
        IrLet let => EmitLet(let, wanted),
        IrShared shared => variables[shared.Variable] = Operand(shared.Body, wanted),
        IrChoice choice => EmitChoice(choice, wanted),
        IrScope scope => EmitScope(scope, wanted),
        IrRead read => EmitRead(read, wanted),
        IrLoop loop => EmitLoop(loop),
        IrHoisted hoisted => EmitHoisted(hoisted, wanted),
        IrMemo memo => EmitMemo(memo, wanted),
        IrCatch caught => EmitCatch(caught, wanted),
        IrRetain retain => Around(null, retain.Body, "context.Scratch.Retain();", wanted),
        IrRecursionGuard guard =>
            Around(
                $"context.Enter({unit.Constant(guard, typeof(Member), guard.Member)});",
                guard.Body,
                "context.Leave();",
                "result"),
        IrGuard guard => EmitGuard(guard, wanted),
        IrHoistedValue hoisted => EmitHoistedValue(hoisted),
        IrDirectRead read => EmitDirectRead(read, wanted),
        _ => throw new UnreachableException($"{node.GetType().Name} cannot be emitted."),
    };

    // The value in a form that stays the same whatever statements follow: a local, a field or a literal.
    private string Operand(IrNode node, string? wanted = null)
    {
        string value = Value(node, wanted);
        return node is IrLiteral ? value : Stable(node, value, wanted);
    }

    private string Stable(IrNode node, string value, string? wanted) =>
        value.All(char.IsAsciiLetterOrDigit) && char.IsAsciiLetter(value[0]) && value is not ("true" or "false")
            ? value
            : Declare(node.Type, wanted ?? CSharpNames.LocalFor(node), value);

    private string Declare(Type type, string wanted, string? value = null)
    {
        string local = locals.Take(wanted);
        code.Line($"{unit.Names.Of(type)} {local}{(value is null ? "" : $" = {value}")};");
        return local;
    }

    // An argument can stay an expression only if none after it writes a statement, which would then run before it.
    private string[] Arguments(ImmutableArray<IrNode> nodes)
    {
        int lastWithStatements = nodes.Length - 1;
        while (lastWithStatements >= 0 && IsShortExpression(nodes[lastWithStatements]))
        {
            lastWithStatements--;
        }

        string[] arguments = new string[nodes.Length];
        for (int position = 0; position < nodes.Length; position++)
        {
            string value = position < lastWithStatements ? Operand(nodes[position]) : Value(nodes[position]);
            bool isTooLong = position == lastWithStatements && value.Length > MaxNestedLength;
            arguments[position] = isTooLong ? Stable(nodes[position], value, null) : value;
        }

        return arguments;
    }

    private void Assign(string target, IrNode node)
    {
        switch (node)
        {
            case IrLet let:
                Bind(let);
                Assign(target, let.Body);
                break;
            case IrChoice choice when !IsConditionalExpression(choice):
                EmitArms(choice, target);
                break;
            case IrVariable variable when Variable(variable) == target:
                break;
            default:
                code.Line($"{target} = {Value(node)};");
                break;
        }
    }

    private void Bind(IrLet let) =>
        variables[let.Variable] = Stable(let.Value, Value(let.Value, let.Variable.Name), let.Variable.Name);

    private string EmitLet(IrLet let, string? wanted)
    {
        Bind(let);
        return Value(let.Body, wanted);
    }

    private string Around(string? before, IrNode body, string after, string? wanted)
    {
        if (before is not null)
        {
            code.Line(before);
        }

        string value = Operand(body, wanted);
        code.Line(after);
        return value;
    }

    private static bool IsConditionalExpression(IrChoice choice) =>
        choice.Children is [_, var then, var otherwise] && IsShortExpression(then) && IsShortExpression(otherwise);

    private string EmitChoice(IrChoice choice, string? wanted)
    {
        if (!IsConditionalExpression(choice))
        {
            string result = Declare(choice.Type, wanted ?? CSharpNames.LocalFor(choice));
            EmitArms(choice, result);
            return result;
        }

        // Only a call binds tightly enough to stand before an operator.
        string condition = choice.Children[0] is IrCall test ? Value(test) : Operand(choice.Children[0]);
        return choice.Children switch
        {
            [_, var then, IrLiteral { Value: false }] => $"{condition} && {Value(then)}",
            [_, IrLiteral { Value: true }, var otherwise] => $"{condition} || {Value(otherwise)}",
            _ => $"{condition} ? {Value(choice.Children[1])} : {Value(choice.Children[2])}",
        };
    }

    private void EmitArms(IrChoice choice, string result)
    {
        string first = Value(choice.Children[0]);
        if (choice.Children is [_, var then, var otherwise])
        {
            code.Block($"if ({first})", () => Assign(result, then));
            if (otherwise is not IrVariable unchanged || Variable(unchanged) != result)
            {
                code.Block("else", () => Assign(result, otherwise));
            }

            return;
        }

        // Arms follow one another instead of nesting, so a CASE of a thousand arms is no deeper than one of two.
        code.Block("do", EmitEach, "} while (false);");

        void EmitEach()
        {
            for (int arm = 0; arm + 1 < choice.Children.Length; arm += 2)
            {
                code.Block($"if ({(arm == 0 ? first : Value(choice.Children[arm]))})", () =>
                {
                    Assign(result, choice.Children[arm + 1]);
                    code.Line("break;");
                });
            }

            Assign(result, choice.Children[^1]);
        }
    }

    private string EmitScope(IrScope scope, string? wanted)
    {
        string member = Operand(scope.Member);
        string place = $"current[{(object?)scope.Candidates.Single ?? $"{member}.Hierarchy"}]";
        string outer = Declare(typeof(Member), "outer", place);
        return Around($"{place} = {member};", scope.Body, $"{place} = {outer};", wanted);
    }

    private string EmitRead(IrRead read, string? wanted)
    {
        string reader = unit.Reader(read.Site);
        if (read.Line is { } line)
        {
            return EmitReadAlong(read, reader, line, wanted);
        }

        string[] coordinates = Arguments(read.Children);
        string value = read.Type == typeof(CellValue) ? $"{Aimed(reader, read, coordinates)}.ReadValue()"
            : coordinates.Length > CellReader.MaxDirectCoordinates ? $"{Aimed(reader, read, coordinates)}.Read()"
            : $"{reader}.Read({string.Join(", ", coordinates)})";
        return Declare(read.Type, wanted ?? "cell", value);
    }

    // All the coordinates are evaluated before any is set, since evaluating one may come back to the same reader.
    private string Aimed(string reader, IrRead read, string[] coordinates) => reader + string.Concat(
        coordinates.Select((member, position) => $".At({position}, {Settled(read.Children[position], member)})"));

    private string Settled(IrNode coordinate, string value) =>
        coordinate is IrCurrent ? value : Stable(coordinate, value, null);

    private string EmitMemo(IrMemo memo, string? wanted)
    {
        string result = locals.Take(wanted ?? CSharpNames.LocalFor(memo));
        code.Fill(
            memo.IsSpeculative ? Template.SpeculativeMemo : Template.Memo,
            ("memo", unit.Memo(memo.Site, memo.Type)),
            ("set", memo.Set is null ? "" : $"{Operand(memo.Set)}, "),
            ("type", unit.Names.Of(memo.Type)),
            ("result", result),
            ("workBefore", memo.IsSpeculative ? locals.Take("workBefore") : ""),
            ("body", () => Assign(result, memo.Body)));
        return result;
    }

    private string EmitCatch(IrCatch caught, string? wanted)
    {
        string result = locals.Take(wanted ?? CSharpNames.LocalFor(caught));
        code.Fill(
            Template.Catch,
            ("type", unit.Names.Of(caught.Type)),
            ("result", result),
            ("checkpoint", locals.Take("checkpoint")),
            ("failure", locals.Take("failure")),
            ("empty", unit.Names.Literal(caught.Type, null)),
            ("body", () => Assign(result, caught.Body)));
        return result;
    }
}
