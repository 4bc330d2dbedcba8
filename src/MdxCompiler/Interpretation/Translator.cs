using System.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>A method as a tree of steps, and how to make the locals of a frame for it.</summary>
internal sealed record TranslatedMethod(Step Body, LocalFactory[] Locals);

/// <summary>Turns one method's IR into steps, node for node, and gives each variable a slot in the frame.</summary>
internal sealed class Translator
{
    private static readonly ContextStep Context = new();
    private static readonly Callee MemberAt = Callee.Of(SetAlgebra.MemberAt);

    private readonly List<LocalFactory> locals = [];
    private readonly Dictionary<IrVariable, int> slots = [];

    // For each loop around the node being translated, the slots that a new run of it makes stale.
    private readonly List<List<int>> invariantsByLoop = [];

    public static TranslatedMethod Translate(IrNode body)
    {
        var translator = new Translator();
        Step step = translator.Visit(body);
        return new TranslatedMethod(step, [.. translator.locals]);
    }

    private static StepFactory StepsFor(IrNode node) => StepFactory.For(node.Type);

    private Step Visit(IrNode node) => node switch
    {
        IrCall { Children: [IrVariable set, IrVariable index, IrLiteral { Value: int arity }, IrLiteral { Value: int position }] } call
            when call.Callee == MemberAt => new MemberAtStep(slots[set], slots[index], arity, position),
        IrCall { Place: { } place } call => StepsFor(node).Placed(place, VisitCall(call)),
        IrCall call => VisitCall(call),
        IrVariable variable => StepsFor(node).Variable(slots[variable]),
        IrContext => Context,
        IrConstant constant => StepsFor(node).Constant(constant.Value),
        IrLiteral literal => StepsFor(node).Constant(literal.Value),
        IrCurrent current => new CurrentMemberStep(current.Hierarchy),
        IrInvoke invoke => StepsFor(node).Invoke(invoke.Method.Number),
        IrLet let => VisitLet(let),
        IrChoice => StepsFor(node).Choice(VisitAll(node.Children.AsSpan())),
        IrScope scope => StepsFor(node).Scope(scope.Candidates.Single, Visit(scope.Member), Visit(scope.Body)),
        IrLoop loop => VisitLoop(loop),
        IrRead read => VisitRead(read),
        IrMemo memo => VisitMemo(memo),
        IrShared shared => StepsFor(node).Wrap(shared, Visit(shared.Body), Declare(shared.Variable)),
        IrHoisted hoisted =>
            StepsFor(node).Wrap(hoisted, Visit(hoisted.Body), KeepFor(hoisted.Loop, Declare(hoisted.Invariant))),
        IrWrapper wrapper => StepsFor(node).Wrap(wrapper, Visit(wrapper.Body)),
        _ => throw new UnreachableException($"{node.GetType().Name} cannot be interpreted."),
    };

    private Step[] VisitAll(ReadOnlySpan<IrNode> nodes)
    {
        var steps = new Step[nodes.Length];
        for (int position = 0; position < nodes.Length; position++)
        {
            steps[position] = Visit(nodes[position]);
        }

        return steps;
    }

    private int AddLocal(LocalFactory create)
    {
        locals.Add(create);
        return locals.Count - 1;
    }

    private int Declare(IrVariable variable) => slots[variable] = AddLocal(StepsFor(variable).NewLocal);

    private int KeepFor(int loop, int slot)
    {
        invariantsByLoop[loop].Add(slot);
        return slot;
    }

    private Step VisitCall(IrCall call)
    {
        Callee callee = call.Callee;
        for (int position = 0; position < call.Children.Length; position++)
        {
            // A call step takes its arguments' types on trust, so a mismatch would corrupt memory.
            Type given = call.Children[position].Type;
            if (given != callee.ParameterAt(position)
                && (given.IsValueType || !given.IsAssignableTo(callee.ParameterAt(position))))
            {
                throw new InvalidOperationException($"{callee} is given a {given.Name} as argument {position}.");
            }
        }

        Step[] arguments = VisitAll(call.Children.AsSpan());
        if (callee.IsVariadic)
        {
            int last = callee.Parameters.Length - 1;
            arguments = [.. arguments[..last], StepFactory.For(callee.ParameterAt(last)).Array(arguments[last..])];
        }

        return CallSteps.Create(callee, arguments);
    }

    private Step VisitLet(IrLet let)
    {
        Step value = Visit(let.Value);
        int slot = Declare(let.Variable);
        return StepsFor(let).Let(slot, value, Visit(let.Body));
    }

    private Step VisitLoop(IrLoop loop)
    {
        Step count = Visit(loop.Count);
        Step seed = Visit(loop.Seed);
        int state = Declare(loop.State);
        int index = Declare(loop.Index);
        int[] handedOver = loop.ResumePoint is { } point
            ? [.. point.Variables.Select(variable => slots[variable])]
            : [];
        List<int> invariants = [];
        invariantsByLoop.Add(invariants);
        Step step = Visit(loop.Step is IrBudgetCheck check ? check.Body : loop.Step);
        invariantsByLoop.RemoveAt(invariantsByLoop.Count - 1);
        var layout = new LoopLayout(loop)
        {
            State = state,
            Index = index,
            Invariants = [.. invariants],
            HandedOver = handedOver
        };
        return StepsFor(loop).Loop(layout, count, seed, step);
    }

    private Step VisitRead(IrRead read)
    {
        ReadSite site = read.Site;
        Step<Member>[] steps = Array.ConvertAll(VisitAll(read.Children.AsSpan()), step => (Step<Member>)step);
        var coordinates = new ReadCoordinates(
            steps, AddLocal(context => context.ReaderOf(site)), AddLocal(_ => new Member[steps.Length]));
        if (read.Line is { } line)
        {
            bool takesNoWork = read.Children.All(coordinate => coordinate is IrVariable or IrCurrent or IrConstant);
            int slot = KeepFor(line.Loop, AddLocal(_ => new Local<CellLine>()));
            return new ReadAlongStep(coordinates, line.Position, takesNoWork ? steps[line.Position] : null, slot);
        }

        return read.Type == typeof(Number) ? new ReadNumberStep(coordinates) : new ReadValueStep(coordinates);
    }

    private Step VisitMemo(IrMemo memo)
    {
        StepFactory steps = StepsFor(memo);
        Step? set = memo.Set is null ? null : Visit(memo.Set);
        return steps.Memo(AddLocal(steps.MemoOf(memo.Site)), memo.IsSpeculative, set, Visit(memo.Body));
    }
}
