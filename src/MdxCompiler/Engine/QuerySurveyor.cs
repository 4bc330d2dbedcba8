using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Engine;

/// <summary>Makes the <see cref="QuerySurvey"/> of a program whose reads have been planned.</summary>
internal sealed class QuerySurveyor
{
    // A longer constant set is no list of measures, and is not worth going through.
    private const int MaxListedMembers = 1024;

    private readonly List<MeasureRead> reads = [];
    private bool hasMemo;

    public static QuerySurvey Survey(IrProgram program)
    {
        var surveyor = new QuerySurveyor();
        Action<IrNode> visit = surveyor.Visit;
        bool mayRecurse = false;
        bool hasMemoInFormula = false;
        bool dependsOnOrder = program.Layout.ReadsAxes;
        foreach (IrMethod method in program.Methods)
        {
            surveyor.hasMemo = false;
            method.Body.ForEach(visit);
            mayRecurse |= method.Symbol.IsRecursive || method.Symbol.IsDispatched;
            hasMemoInFormula |= surveyor.hasMemo && method.Symbol.Kind is (MethodKind.Formula or MethodKind.Part);

            // ConstantValue and its kin keep what the first cell to need them found.
            dependsOnOrder |= method.Body.IsVolatile || method.Symbol.Kind == MethodKind.Constant;
        }

        // How deep a recursion goes, and so whether it fails, depends on what earlier cells left in its memo.
        dependsOnOrder |= mayRecurse && hasMemoInFormula;
        return new QuerySurvey([.. surveyor.reads], HasIndependentCells: !dependsOnOrder);
    }

    private void Visit(IrNode node)
    {
        switch (node)
        {
            case IrMemo:
                hasMemo = true;
                break;
            case IrRead { Site.Measure: Member measure } read:
                Add(measure, VaryingAt(read.Site));
                break;
            case IrConstant { Value: TupleSet { Members.Length: <= MaxListedMembers } set }:
                foreach (Member member in set.Members)
                {
                    Add(member, HierarchySet.All);
                }

                break;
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

    private void Add(Member member, HierarchySet varying)
    {
        var read = new MeasureRead(member, varying);
        if (member is { IsMeasure: true, IsCalculated: false, IsNull: false } && !reads.Contains(read))
        {
            reads.Add(read);
        }
    }
}
