using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Ir;

/// <summary>Lowers a whole query: an entry point for the slicer and each axis, and a cell loop for each measure that can be shown.</summary>
internal sealed class QueryLowerer
{
    private readonly BoundQuery query;
    private readonly MethodTable methods;
    private readonly Lowerer ir;
    private readonly FormatInheritance formats;
    private readonly int? lineAxis;
    private readonly ImmutableArray<HierarchySet> lineShape;
    private readonly HierarchySet onOtherAxes;

    private QueryLowerer(BoundQuery query, bool optimizes)
    {
        this.query = query;
        HierarchySet compound = query.Slicer is { } slicer and not BoundConversion { Operand.Kind: TypeKind.Tuple } ? slicer.Type.Hierarchies : default;
        methods = new MethodTable(query.Session, compound, optimizes);
        (ir, formats) = (methods.Lowerer, new FormatInheritance(query.Session));

        // Cell loops run along the last axis without measures, which is nearly always the longest.
        lineAxis = Enumerable.Range(0, query.Axes.Length).Cast<int?>().LastOrDefault(axis => !query.Axes[axis!.Value].Set.Type.Hierarchies.Contains(0));
        lineShape = query.HostShape ?? (lineAxis is int line ? query.Axes[line].Set.Type.Shape : []);
        onOtherAxes = HierarchySet.Union(query.Axes.Where((_, axis) => axis != lineAxis).Select(axis => axis.Set.Type.Hierarchies));
    }

    public static IrProgram Lower(BoundQuery query, bool optimizes) => new QueryLowerer(query, optimizes).Lower();

    private IrProgram Lower()
    {
        int? slicer = query.Slicer is null ? null : methods.AddEntry("Slicer", ir.Lower(query.Slicer));
        ImmutableArray<AxisEntry> axes = [.. query.Axes.Select(LowerAxis)];
        methods.EscapeAllIn(HierarchySet.Union(query.HostShape ?? []));
        bool allAreNumbers = query.Session.Reached.All(formula => formula.Member.IsMeasure || formula.Body!.Type.IsNumeric)
            && !methods.CompoundSlicer.Contains(0);
        int sharedCells = AddCellLoop(new IrCell(allAreNumbers ? typeof(Number) : typeof(CellValue), null), lineShape, Variation.Over(onOtherAxes));

        // Lowering one formula can make more members escape, so the list grows under the loop.
        Dictionary<Member, FormulaEntry> entries = [];
        for (int index = 0; index < methods.Escaped.Count; index++)
        {
            entries[methods.Escaped[index]] = LowerFormula(methods.Escaped[index]);
        }

        bool dispatchesMeasures = methods.ReadsCurrentMeasure || methods.CompoundSlicer.Contains(0)
            || entries.Keys.Any(member => query.Session.Members[member].SolveOrder < 0);
        var layout = new QueryLayout
        {
            Slicer = slicer,
            Axes = axes,
            LineAxis = lineAxis,
            SharedCells = sharedCells,
            NamedSets = methods.NamedSetEntries,
            Formulas = entries.ToDictionary(entry => entry.Key, entry => entry.Value with
            {
                Value = !entry.Key.IsMeasure || dispatchesMeasures ? methods.Dispatch(entry.Key) : null,
                Parts = methods.PartsEntry(entry.Key),
                Selection = methods.SelectionOf(entry.Key),
                HasFixedParts = methods.FixedPartsOf(entry.Key) is not null,
            }),
            ComputedProperties = [.. entries.Values.SelectMany(entry => entry.Properties).Where(property => property.Value.Entry is not null)
                .Select(property => property.Key).Distinct(StringComparer.OrdinalIgnoreCase)],
            ReadsAxes = methods.ReadsAxes,
            SkipsUnoccupied = ir.Optimizes && !methods.ReadsAxes,
        };
        return new IrProgram([.. methods.Used], layout, ir.Schema) { CompoundSlicer = methods.CompoundSlicer };
    }

    private AxisEntry LowerAxis(BoundAxis axis)
    {
        IEnumerable<BoundExpression> factors = axis.NonEmpty ? ProductNarrowing.FactorsOf(axis.Set) : [axis.Set];
        return new AxisEntry([.. factors.Select(factor => methods.AddEntry("Axis", ir.Lower(factor)))], axis.NonEmpty);
    }

    private FormulaEntry LowerFormula(Member member)
    {
        FormulaSymbol formula = query.Session.FormulaOf(member);
        IrMethod method = methods.Formula(member);
        Dictionary<string, BoundExpression> properties = new(formula.Properties, StringComparer.OrdinalIgnoreCase);
        if (formats.FormatOf(formula) is { } format)
        {
            query.Session.Budget.RequireFormat((format as BoundConstant)?.Value as string);
            properties[FormulaEntry.FormatString] = format;
        }

        IrNode? cell = member.IsMeasure ? ir.Cell(member, methods.IsOutranked(member) ? typeof(CellValue) : method.Type, isWholeCell: true) : null;
        return new FormulaEntry
        {
            Cells = cell is null ? null : AddCellLoop(cell, lineShape, new Variation(onOtherAxes, onOtherAxes - HierarchySet.Measures)),
            CellsAlongLast = cell is not null && query.HostShape is [_, .., var last] shape
                ? AddCellLoop(cell, [last], Variation.Over(HierarchySet.Union(shape[..^1])))
                : null,
            Support = member.IsMeasure ? SupportAnalysis.OfCell(method.Body!) : null,
            Properties = properties.ToImmutableDictionary(property => property.Key, property => LowerProperty(property.Value), StringComparer.OrdinalIgnoreCase),
        };
    }

    private PropertyEntry LowerProperty(BoundExpression value) => value switch
    {
        BoundConstant { Value: Number number } => new PropertyEntry(value.Kind == TypeKind.Integer ? CellValue.OfInteger(number) : CellValue.Of(number)),
        BoundConstant constant => new PropertyEntry(CellValue.OfObject(constant.Value)),
        _ => new PropertyEntry(default, methods.AddEntry("Property", ir.Lower(value), Variation.Over(ir.Schema.AllHierarchies))),
    };

    private int AddCellLoop(IrNode cell, ImmutableArray<HierarchySet> shape, Variation variation)
    {
        IrNode loop = Let(Call(CellWriter.LineOf), "line", line => Lowerer.Loop(shape, line, "cells", Call(CellWriter.Of), turn => cell.Type == typeof(Number)
            ? Call(CellWriter.Write, turn.State, turn.Index, cell)
            : Call(CellWriter.WriteValue, turn.State, turn.Index, Coerce(cell, typeof(CellValue)))));
        return methods.AddEntry("Cells", loop, variation);
    }
}
