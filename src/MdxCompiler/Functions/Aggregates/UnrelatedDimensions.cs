using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>A virtual cube's <c>ignoreUnrelatedDimensions</c>, which changes the set that a total runs over.</summary>
internal static class UnrelatedDimensions
{
    /// <summary>The call of a set and a value, over <see cref="Selections.ForTotalOf"/> of it.</summary>
    public static BoundCall Ignore(BoundCall call, Lowerer ir)
    {
        BoundExpression value = call[1] is BoundConversion conversion ? conversion.Operand : call[1];
        if (!ir.Schema.HasMeasureThatIgnoresUnrelated || value is not (BoundOmitted or BoundCell))
        {
            return call;
        }

        IrNode measure = value is BoundCell { Measure: { } named } ? Constant(named) : new IrCurrent(0);

        // No query can name this function, so it has no description.
        var moved = new SpecialForm("ForTotalOf", CallForm.Function, TypeKind.Set, [Takes.Set], "", "")
        {
            Lowering = (inner, lowerer) => MethodFunction.CallUsing(
                lowerer,
                Callee.Of(Selections.ForTotalOf),
                [measure, lowerer.Lower(inner[0])],
                ContextUse.None,
                hierarchies: default,
                isExpensive: true),
        };
        return call with { Arguments = [new BoundCall(call.Syntax, call[0].Type, moved, [call[0]]), call[1]] };
    }
}
