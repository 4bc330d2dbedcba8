using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Gives <c>NON EMPTY</c> a way to follow the facts for the measures that <see cref="SupportProofs"/> has no proof of,
/// since they move a coordinate or loop, as <c>(Created, [Type].[Bug])</c> and a history do. Each gets a probe for the
/// largest hierarchies on the axis, which the runtime asks once for each tuple of the others.
/// </summary>
internal static class AxisProbes
{
    // Which of an axis's hierarchies has the longest set is known only when the query runs.
    private const int MaxProbesOfMeasure = 3;

    public static IrProgram Run(IrProgram program)
    {
        if (program.NonEmptyHierarchies.IsEmpty || program.Layout.ReadsAxes || program.HidesVolatility)
        {
            return program;
        }

        List<IrMethod> probes = [];
        Dictionary<Member, FormulaEntry> formulas = new(program.Layout.Formulas);
        foreach ((MethodSymbol method, IrNode body, _) in program.Methods)
        {
            if (method is { Kind: MethodKind.Formula, IsRecursive: false, Member: { IsMeasure: true } measure }
                && formulas.GetValueOrDefault(measure) is { Support: null } formula
                && body.Type != typeof(bool))
            {
                formulas[measure] = formula with { MovedSupport = AddProbes(program, body, probes) };
            }
        }

        return probes.Count == 0 ? program : program with
        {
            Methods = program.Methods.AddRange(probes),
            MethodCount = program.MethodCount + probes.Count,
            Layout = program.Layout with { Formulas = formulas },
        };
    }

    private static MovedSupport? AddProbes(IrProgram program, IrNode formula, List<IrMethod> probes)
    {
        MovedSupport? support = null;
        foreach (Hierarchy hierarchy in Largest(program))
        {
            var builder = new ProbeBuilder(program, hierarchy.Ordinal);
            if (builder.Of(formula, Wanted.Value) is var probe && builder.IsUseful(probe))
            {
                var method = new MethodSymbol(program.MethodCount + probes.Count, MethodKind.Probe, typeof(bool))
                {
                    IsEntry = true,
                };
                IrNode body = new IrLet(
                    builder.Domain, Call(ShortlistState.Question), Call(ShortlistState.Answer, probe.Guarded));
                probes.Add(method.Define(body, new Variation(program.Members.Schema.AllHierarchies, default)));
                support ??= CoarseSupport.Of(probe.Code);
                support = support with { Probes = support.Probes.Add(hierarchy.Ordinal, method.Number) };
            }
        }

        return support;
    }

    private static IEnumerable<Hierarchy> Largest(IrProgram program) => program.NonEmptyHierarchies.Ordinals()
        .Select(ordinal => program.Members.Schema.Hierarchies[ordinal])
        .Where(hierarchy => ProbeBuilder.IsWorthProbing(hierarchy))
        .OrderByDescending(hierarchy => hierarchy.Table.Length)
        .Take(MaxProbesOfMeasure);
}
