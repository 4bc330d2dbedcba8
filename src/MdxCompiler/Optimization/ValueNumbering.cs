using MdxCompiler.Ir;

namespace MdxCompiler.Optimization;

/// <summary>
/// A node that has the value of an earlier one, which is sure to have been evaluated. Places count in preorder.
/// </summary>
internal sealed record Repeat(int Place, int FirstPlace, Type Type);

/// <summary>
/// Numbers the values of a body so that equal numbers mean equal values, and so finds what is repeated.
/// </summary>
internal sealed class ValueNumbering
{
    // What stands for an operation: a callee, a method, a constant, or a kind of node.
    private readonly Dictionary<object, int> operations = [];

    // An operation's number is paired with that of each operand in turn.
    private readonly Dictionary<long, int> pairs = [];
    private readonly Dictionary<IrVariable, int> variables = [];

    // The values that are sure to have been evaluated at this point, with their places and in their order.
    private readonly Dictionary<int, int> available = [];
    private readonly List<int> availableInOrder = [];
    private readonly List<Repeat> repeats = [];
    private int lastNumber;
    private int nextPlace;

    // Tells one state of the current members from another.
    private int context;

    /// <summary>The repeats in one body; the list is good until the next call.</summary>
    public List<Repeat> FindRepeats(IrNode body)
    {
        nextPlace = 0;
        repeats.Clear();
        ForgetFrom(0);

        // One operation on its operands has nothing to repeat.
        if (body.Height > 2)
        {
            Visit(body);
        }

        return repeats;
    }

    private int Visit(IrNode node)
    {
        int place = nextPlace++;
        int earlierRepeats = repeats.Count;
        int number = NumberOf(node);
        if (node is not (IrCall or IrRead or IrInvoke or IrLet or IrScope))
        {
            return number;
        }

        if (!node.IsReusable)
        {
            return Fresh();
        }

        if (available.TryGetValue(number, out int firstPlace))
        {
            // The node's operands are repeats too, but they go with it.
            repeats.RemoveRange(earlierRepeats, repeats.Count - earlierRepeats);
            repeats.Add(new Repeat(place, firstPlace, node.Type));
        }
        else
        {
            available[number] = place;
            availableInOrder.Add(number);
        }

        return number;
    }

    private int NumberOf(IrNode node) => node switch
    {
        IrVariable variable => variables[variable],

        // Equal constants stay apart, or queries that differ only in them could not share their code.
        IrConstant => Operation(node),
        IrContext => Operation(node.Type),
        IrLiteral literal => Pair(Operation(literal.Type), Operation(literal.Value ?? typeof(void))),
        IrCurrent current => Pair(Pair(Operation(typeof(IrCurrent)), current.Hierarchy), context),
        IrInvoke invoke => Pair(Operation(invoke.Method), context),
        IrCall call => WithOperands(Pair(Operation(call.Callee), call.OwnReads.IsEmpty ? -1 : context), call),
        IrRead read => WithOperands(OperationOf(read), read),
        IrLet let => NumberOf(let),
        IrScope scope => NumberOf(scope),
        _ => VisitBranches(node),
    };

    private int OperationOf(IrRead read)
    {
        int number = Pair(Pair(Operation(typeof(IrRead)), Operation(read.Type)), read.Site.Measure?.Id ?? -1);
        number = Pair(number, read.Site.Hierarchies.Length);
        foreach (int hierarchy in read.Site.Hierarchies)
        {
            number = Pair(number, hierarchy);
        }

        return number;
    }

    // The value counts even if the body ignores it, since it may fail.
    private int NumberOf(IrLet let)
    {
        int value = variables[let.Variable] = Visit(let.Value);
        return Pair(Pair(Operation(typeof(IrLet)), value), Visit(let.Body));
    }

    private int NumberOf(IrScope scope)
    {
        int member = Visit(scope.Member);
        int outer = context;
        context = Fresh();
        int body = Visit(scope.Body);
        context = outer;
        return Pair(Pair(Operation(typeof(IrScope)), member), body);
    }

    // Nodes that evaluate a child only sometimes. What such a child makes available is gone after it.
    private int VisitBranches(IrNode node)
    {
        int certain = node switch
        {
            IrChoice => 1,
            IrLoop or IrMemo => node.Children.Length - 1,
            _ => 0,
        };
        for (int position = 0; position < certain; position++)
        {
            Visit(node.Children[position]);
        }

        if (node is IrLoop loop)
        {
            variables[loop.State] = Fresh();
            variables[loop.Index] = Fresh();
        }

        int beforeBranches = availableInOrder.Count;
        for (int position = certain; position < node.Children.Length; position++)
        {
            int beforeChild = availableInOrder.Count;
            Visit(node.Children[position]);

            // A condition of a choice has been evaluated in all the arms after it.
            if (node is not IrChoice choice || choice.IsValueAt(position))
            {
                ForgetFrom(beforeChild);
            }
        }

        ForgetFrom(beforeBranches);
        return Fresh();
    }

    private void ForgetFrom(int count)
    {
        while (availableInOrder.Count > count)
        {
            available.Remove(availableInOrder[^1]);
            availableInOrder.RemoveAt(availableInOrder.Count - 1);
        }
    }

    private int WithOperands(int number, IrNode node)
    {
        foreach (IrNode operand in node.Children)
        {
            number = Pair(number, Visit(operand));
        }

        return number;
    }

    private int Fresh() => ++lastNumber;

    private int Operation(object operation) =>
        operations.TryGetValue(operation, out int known) ? known : operations[operation] = Fresh();

    private int Pair(int first, int second)
    {
        long key = ((long)first << 32) | (uint)second;
        return pairs.TryGetValue(key, out int known) ? known : pairs[key] = Fresh();
    }
}
