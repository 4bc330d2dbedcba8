using MdxCompiler.Ir;
using MdxCompiler.Model;

namespace MdxCompiler.CodeGen;

/// <summary>
/// A copy of a loop's step, in a method of its own. The slow paths of an ordinary turn are calls, around which the
/// JIT keeps nothing in registers; this copy has none, and gives a turn back to the ordinary code when it lacks something.
/// That is safe because a step has no effect before its end.
/// </summary>
/// <param name="depth">How many loops are around the loop.</param>
internal sealed class QuickTurns(int depth)
{
    public const int MaxCoordinates = 4;

    /// <summary>The most turns of an inner loop, such as the months of a year to date, that the copy takes on.</summary>
    public const int MaxInnerTurns = 32;

    // A longer step gains little from a copy, and costs twice as much to compile.
    private const int MaxStepSize = 200;

    private readonly HashSet<string> own = ["state", "next"];

    /// <summary>The locals and constants from outside the loop that the copy uses, with their types.</summary>
    public OrderedDictionary<string, Type> Parameters { get; } = [];

    public bool Suit(IrLoop loop) => loop.Step.Size <= MaxStepSize && HasSlowPath(loop.Step) && IsStraight(loop.Step, isInInnerLoop: false);

    /// <summary>Whether what was set up before the loop with that many loops around it outlasts a turn, and so can be handed to the copy.</summary>
    public bool Outlasts(int loop) => loop <= depth;

    public void Declare(string local) => own.Add(local);

    public string Use(string operand, Type type)
    {
        if (!own.Contains(operand))
        {
            Parameters.TryAdd(operand, type);
        }

        return operand;
    }

    private static bool HasSlowPath(IrNode node) => node is IrRead or IrHoisted || node.Children.Any(HasSlowPath);

    private bool IsStraight(IrNode node, bool isInInnerLoop) => node switch
    {
        IrHoisted hoisted when Outlasts(hoisted.Loop) => true,
        IrScope or IrMemo or IrInvoke or IrCatch => false,
        IrLoop when isInInnerLoop => false,
        IrRead read when read.Type != typeof(Number)
            || (!(read.Along is var (_, loop) && Outlasts(loop)) && read.Children.Length is 0 or > MaxCoordinates) => false,
        IrCall call when (call.OwnEffects & (Effects.Expensive | Effects.Volatile)) != 0 => false,
        _ => node.Children.All(child => IsStraight(child, isInInnerLoop || node is IrLoop)),
    };
}
