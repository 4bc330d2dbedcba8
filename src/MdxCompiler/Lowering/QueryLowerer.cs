using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Lowering;

/// <summary>
/// Lowers a whole query: an entry for the slicer and each axis, and a cell loop for each measure that can be shown.
/// </summary>
internal sealed class QueryLowerer
{
    private readonly BoundQuery query;
    private readonly MethodTable methods;
    private readonly Lowerer ir;
    private readonly FormatInheritance formats;
    private readonly int? lineAxis;
    private readonly ImmutableArray<HierarchySet> lineShape;
    private readonly HierarchySet onOtherAxes;

    private QueryLowerer(BoundQuery query)
    {
        this.query = query;
        bool mayBeCompound = query.Slicer is not (null or BoundConversion { Operand.Kind: TypeKind.Tuple });
        methods = new MethodTable(query.Session, mayBeCompound ? query.Slicer!.Type.Hierarchies : HierarchySet.None);
        ir = methods.Lowerer;
        formats = new FormatInheritance(query.Session);

        // Cell loops run along the last axis without measures, which is nearly always the longest.
        for (int axis = query.Axes.Length - 1; axis >= 0; axis--)
        {
            HierarchySet hierarchies = query.Axes[axis].Set.Type.Hierarchies;
            if (lineAxis is null && !hierarchies.Contains(0))
            {
                lineAxis = axis;
            }
            else
            {
                onOtherAxes |= hierarchies;
            }
        }

        lineShape = query.HostShape ?? (lineAxis is int line ? query.Axes[line].Set.Type.Shape : []);
    }

    public static IrProgram Lower(BoundQuery query) => new QueryLowerer(query).Lower();

    private IrProgram Lower()
    {
        int? slicer = query.Slicer is null ? null : methods.AddEntry(MethodKind.Slicer, ir.Lower(query.Slicer));
        ImmutableArray<AxisEntry> axes = ImmutableArray.CreateRange(query.Axes, LowerAxis);
        methods.EscapeAllIn(HierarchySet.Union(query.HostShape ?? []));
        int sharedCells = LowerSharedCells();
        Dictionary<Member, FormulaEntry> formulas = LowerEscapedFormulas();
        var layout = new QueryLayout
        {
            Slicer = slicer,
            Axes = axes,
            LineAxis = lineAxis,
            SharedCells = sharedCells,
            NamedSets = methods.NamedSetEntries,
            Formulas = formulas,
            ComputedProperties = ComputedProperties(formulas.Values),
            ReadsAxes = methods.ReadsAxes,
        };
        return new IrProgram
        {
            Methods = [.. methods.Finished],
            MethodCount = methods.Count,
            Layout = layout,
            Members = query.Session.Members,
            Limits = query.Session.Budget.Limits,
            CompoundSlicer = methods.CompoundSlicer,
            NonEmptyHierarchies = methods.NonEmptyHierarchies,
        };
    }

    private static ImmutableArray<string> ComputedProperties(IEnumerable<FormulaEntry> formulas)
    {
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (FormulaEntry formula in formulas)
        {
            foreach ((string name, PropertyEntry property) in formula.Properties)
            {
                if (property.Entry is not null)
                {
                    names.Add(name);
                }
            }
        }

        return [.. names];
    }

    // NON EMPTY takes a cross product as its factors, so that the runtime need not make all of it.
    private AxisEntry LowerAxis(BoundAxis axis)
    {
        IrNode set = ir.Lower(axis.Set);
        methods.NonEmptyHierarchies |= axis.NonEmpty ? SetCursor.Pinned(axis.Set.Type.Shape) : HierarchySet.None;
        ImmutableArray<IrNode> factors = axis.NonEmpty ? FactorsOf(set) : [set];
        return new AxisEntry(
            ImmutableArray.CreateRange(factors, factor => methods.AddEntry(MethodKind.Axis, factor)), axis.NonEmpty);
    }

    private int LowerSharedCells()
    {
        bool allAreNumbers = !methods.CompoundSlicer.Contains(0)
            && query.Session.Reached.All(formula => formula.Member.IsMeasure || formula.Body!.Type.IsNumeric);
        var cell = new IrCell(allAreNumbers ? typeof(Number) : typeof(CellValue), null);
        return AddCellLoop(cell, lineShape, Variation.Over(onOtherAxes));
    }

    private Dictionary<Member, FormulaEntry> LowerEscapedFormulas()
    {
        // Lowering one formula can make more members escape, so the list grows under the loop.
        Dictionary<Member, FormulaEntry> formulas = [];
        bool yieldsToStoredMeasures = false;
        for (int index = 0; index < methods.Escaped.Count; index++)
        {
            Member member = methods.Escaped[index];
            formulas[member] = LowerFormula(member);
            yieldsToStoredMeasures |= query.Session.Members[member].SolveOrder < 0;
        }

        bool dispatchesMeasures =
            methods.ReadsCurrentMeasure || methods.CompoundSlicer.Contains(0) || yieldsToStoredMeasures;
        foreach (Member member in methods.Escaped)
        {
            formulas[member] = formulas[member] with
            {
                Value = !member.IsMeasure || dispatchesMeasures ? methods.Dispatch(member) : null,
                Parts = methods.PartsEntry(member),
            };
        }

        return formulas;
    }

    private FormulaEntry LowerFormula(Member member)
    {
        MethodSymbol method = methods.Formula(member);
        var entry = new FormulaEntry { Properties = LowerProperties(query.Session.FormulaOf(member)) };
        if (!member.IsMeasure)
        {
            return entry;
        }

        IrNode cell = ir.Cell(member, methods.IsOutranked(member) ? typeof(CellValue) : method.Type, isWholeCell: true);
        return entry with
        {
            Cells = AddCellLoop(cell, lineShape, new Variation(onOtherAxes, onOtherAxes - HierarchySet.Measures)),
            CellsAlongLast = query.HostShape is [_, .., var last] shape
                ? AddCellLoop(cell, [last], Variation.Over(HierarchySet.Union(shape[..^1])))
                : null,
        };
    }

    private Dictionary<string, PropertyEntry> LowerProperties(FormulaSymbol formula)
    {
        Dictionary<string, PropertyEntry> properties = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, BoundExpression value) in formula.Properties)
        {
            properties[name] = LowerProperty(value);
        }

        if (formats.FormatOf(formula) is { } format)
        {
            query.Session.Budget.RequireFormat((format as BoundConstant)?.Value as string);
            if (!properties.ContainsKey(FormulaEntry.FormatString))
            {
                properties[FormulaEntry.FormatString] = LowerProperty(format);
            }
        }

        return properties;
    }

    private PropertyEntry LowerProperty(BoundExpression value) => value switch
    {
        BoundConstant { Value: Number number, Kind: TypeKind.Integer } => new(CellValue.OfInteger(number)),
        BoundConstant { Value: Number number } => new(CellValue.Of(number)),
        BoundConstant constant => new(CellValue.OfObject(constant.Value)),
        _ =>
            new(
                default,
                methods.AddEntry(MethodKind.Property, ir.Lower(value), Variation.Over(ir.Schema.AllHierarchies))),
    };

    private int AddCellLoop(IrNode cell, ImmutableArray<HierarchySet> shape, Variation variation)
    {
        IrNode loop =
            Let(Call(CellWriter.LineOf), "line", line => LoopOver(shape, line, "cells", Call(CellWriter.Of), Write));
        return methods.AddEntry(MethodKind.Cells, loop, variation);

        IrNode Write(LoopTurn turn) => cell.Type == typeof(Number)
            ? Call(CellWriter.Write, turn.State, turn.Index, cell)
            : Call(CellWriter.WriteValue, turn.State, turn.Index, Coerce(cell, typeof(CellValue)));
    }
}
