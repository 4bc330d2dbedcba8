using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The properties of a result's cells, above all the format string. A cell takes each from the member with the highest
/// solve order that has it. Constants are looked up when asked for; expressions are evaluated with the query.
/// </summary>
internal sealed class CellProperties
{
    private readonly IReadOnlyDictionary<Member, FormulaEntry> formulas;
    private readonly MemberDirectory members;
    private readonly Member[] slicer;
    private readonly Dictionary<string, CellValue[]>? evaluated;

    public CellProperties(EvaluationContext context, CellGrid grid)
    {
        formulas = context.Program.Layout.Formulas;
        slicer = [.. context.SlicerContext];
        members = context.Members;
        foreach (string name in context.Program.Layout.ComputedProperties)
        {
            evaluated ??= new(StringComparer.OrdinalIgnoreCase);
            evaluated[name] = Evaluate(context, grid, name);
        }
    }

    /// <summary>The current members before any axis is applied.</summary>
    public ReadOnlySpan<Member> Slicer => slicer;

    /// <summary>
    /// A property of the cell at an index of the grid, whose member in each hierarchy is in
    /// <paramref name="coordinates"/>.
    /// </summary>
    public CellValue Get(string name, int index, ReadOnlySpan<Member> coordinates) =>
        evaluated?.GetValueOrDefault(name)?[index] ?? Find(name, coordinates).Constant;

    /// <summary>Whether some member gives this property by an expression.</summary>
    public bool IsComputed(string name) => evaluated?.ContainsKey(name) == true;

    private static bool IsFormat(string name) =>
        name.Equals(FormulaEntry.FormatString, StringComparison.OrdinalIgnoreCase);

    private PropertyEntry Find(string name, ReadOnlySpan<Member> coordinates)
    {
        // A stored measure counts as solve order -1, as in Mondrian.
        bool hasStoredFormat = !coordinates[0].IsCalculated && IsFormat(name);
        string? stored = hasStoredFormat ? members.Schema.MeasureOf(coordinates[0]).Format ?? "" : null;
        PropertyEntry best = new(CellValue.Of(stored));
        int bestOrder = stored is null ? int.MinValue : -1;
        foreach (Member member in coordinates)
        {
            if (member.IsCalculated && members[member].SolveOrder > bestOrder
                && formulas.GetValueOrDefault(member)?.Properties.TryGetValue(name, out PropertyEntry found) == true)
            {
                best = found;
                bestOrder = members[member].SolveOrder;
            }
        }

        return best;
    }

    private CellValue[] Evaluate(EvaluationContext context, CellGrid grid, string name)
    {
        var values = new CellValue[grid.Count];
        bool isFormat = IsFormat(name);
        context.Cells.Release();

        // The axes may lie in scratch memory.
        context.Scratch.Retain();
        for (int index = 0; index < values.Length; index++)
        {
            context.Spend(16);
            context.Scratch.Rewind();
            grid.MoveTo(context, index);
            PropertyEntry property = Find(name, context.Current);
            try
            {
                values[index] = property.Entry is int entry ? context.Unit.EvaluateValue(entry) : property.Constant;
                context.Settings.Budget.RequireFormat(isFormat ? values[index].Text : null);
            }
            catch (EvaluationException failure)
            {
                context.Depth = 0;
                grid.MoveTo(context, index);
                values[index] = CellValue.Of(
                    context.Failures.Locate(failure, () => context.Unit.EvaluateValue(property.Entry!.Value)));
                context.Depth = 0;
                context.Settings.Budget.Check();
            }
        }

        return values;
    }
}
