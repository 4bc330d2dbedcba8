using MdxCompiler.Binding;
using MdxCompiler.Interpretation;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Optimization;
using MdxCompiler.Runtime;

namespace MdxCompiler.Engine;

/// <summary>
/// Makes a plan's <see cref="LocatingCode"/> when something first fails, from its text, so that a plan need not keep
/// its trees. The same passes run, so it fails where the ordinary code does. It is always interpreted. Thread-safe.
/// </summary>
internal sealed class LocatingCodeCache(Func<QueryBudget, BoundQuery> bind, PassConditions conditions) : ITierSwitch
{
    private volatile LocatingCode? code;

    long ITierSwitch.StepsBetweenCounts => int.MaxValue;

    UnitFactory? ITierSwitch.Compiled => null;

    public LocatingCode Get(QueryBudget budget) => code ??= DeepStack.RunIfNeeded(() => Make(budget), budget);

    void ITierSwitch.Count(long steps)
    {
    }

    void ITierSwitch.Expect(long steps)
    {
    }

    private LocatingCode Make(QueryBudget budget)
    {
        BoundQuery query = bind(budget);
        var places = new FormulaPlaces(query.Session);
        query.Session.Places = places;
        var pipeline = new Pipeline(conditions & ~PassConditions.Tiered);
        IrProgram common = pipeline.RunCommon(QueryLowerer.Lower(query), budget);
        var program = new InterpretedProgram(pipeline.FinishForInterpreter(common, budget));
        return new LocatingCode(context => new Interpreter(program, this, context), places.Formulas);
    }
}
