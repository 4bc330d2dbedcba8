using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Engine;

/// <summary>Makes the <see cref="QuerySurvey"/> of a program whose reads have been planned.</summary>
internal sealed class QuerySurveyor
{
    private readonly List<MeasureRead> reads = [];

    public static QuerySurvey Survey(IrProgram program)
    {
        var surveyor = new QuerySurveyor();
        Action<IrNode> visit = surveyor.Visit;
        bool mayRecurse = false;
        bool dependsOnOrder = program.Layout.ReadsAxes;
        foreach (IrMethod method in program.Methods)
        {
            method.Body.ForEach(visit);
            mayRecurse |= method.Symbol.IsRecursive || method.Symbol.IsDispatched;

            // ConstantValue and its kin keep what the first cell to need them found.
            dependsOnOrder |= method.Body.IsVolatile || method.Symbol.Kind == MethodKind.Constant;
        }

        // How deep a recursion goes, and so whether it fails, depends on what earlier cells left in its memo.
        dependsOnOrder |= mayRecurse && MayRecurseThroughMemo(program);
        return new QuerySurvey([.. surveyor.reads], HasIndependentCells: !dependsOnOrder);
    }

    private static bool MayRecurseThroughMemo(IrProgram program)
    {
        // A fixed Aggregate only reads its parts. With no other formula outside Measures, a stored measure is a leaf.
        bool hasOnlyAggregates = program.Layout.Formulas.All(formula =>
            formula.Key.IsMeasure || formula.Value is { Selection: not null } or { HasFixedParts: true });
        return program.Methods.Any(method =>
            method.Symbol.Kind is MethodKind.Formula or MethodKind.Part
            && !(hasOnlyAggregates && method.Symbol.Member is { IsMeasure: false })
            && CallsFormula(method.Body, isInMemo: false));

        bool CallsFormula(IrNode node, bool isInMemo)
        {
            bool isCall = node is IrRead read
                ? !(hasOnlyAggregates && read.Site.Measure is { IsCalculated: false })
                : node is IrInvoke or IrCall { Dispatches: true };
            return (isInMemo && isCall) || node.Children.Any(child => CallsFormula(child, isInMemo || node is IrMemo));
        }
    }

    private static HierarchySet VaryingAt(ReadSite site)
    {
        HierarchySet varying = HierarchySet.None;
        foreach (int ordinal in site.Hierarchies)
        {
            varying |= HierarchySet.Of(ordinal);
        }

        return varying;
    }

    private void Visit(IrNode node)
    {
        switch (node)
        {
            case IrRead { Site.Measure: Member measure } read:
                Add(measure, VaryingAt(read.Site));
                break;
            case IrConstant { Value: TupleSet { Members.Length: <= QuerySurvey.MaxListedMembers } set }:
                foreach (Member member in set.Members)
                {
                    Add(member, HierarchySet.All);
                }

                break;
        }
    }

    private void Add(Member member, HierarchySet varying)
    {
        var read = new MeasureRead(member, varying);
        if (member is { IsMeasure: true, IsCalculated: false, IsNull: false } && !reads.Contains(read))
        {
            reads.Add(read);
        }
    }
}
