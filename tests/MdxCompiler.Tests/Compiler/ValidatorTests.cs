using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Tests.Support;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Every other test runs the validator on sound IR; these give it the mistakes that a pass could make.</summary>
public class ValidatorTests
{
    private static readonly IrVariable Set = new(typeof(TupleSet), "set");
    private static readonly IrNode Members = Empty(typeof(TupleSet));

    private static readonly Dictionary<string, IrNode> Faults = new()
    {
        ["set is unbound"] = Set,
        ["gives Int32 where TupleSet belongs"] = Call(SetAlgebra.Distinct, Literal(1)),
        ["the wrong number of arguments"] = Call(SetAlgebra.Distinct, Members, Members),
        ["Part99 is missing"] = new IrInvoke(new MethodSymbol(99, MethodKind.Part, typeof(TupleSet))),
        ["an invariant outlasts its loop"] = new IrHoisted(Set, 0, Members),
        ["a guard has no fallback"] = new IrHoistedValue(Set),
        ["is unbound"] = new IrChoice([Literal(true), new IrShared(Set, Members), Set]),
    };

    private static IEnumerable<string> Messages => Faults.Keys;

    [TestCaseSource(nameof(Messages))]
    public void A_fault_is_named_with_its_method_and_pass(string message)
    {
        MdxEngine engine = Demo.Engine;
        IrProgram program = QueryLowerer.Lower(engine.Compiler.BindQuery(engine.Snapshot, "SELECT {} ON 0 FROM [Sales]", engine.NewBudget(default)));

        IrProgram broken = program.Rewrite(method => method.Symbol.Kind == MethodKind.Axis ? Faults[message] : method.Body);

        Assert.That(() => IrValidator.Validate(broken, "careless"), Throws.InvalidOperationException.With.Message.Match($"Axis0 after careless.*{message}"));
    }
}
