using System.Reflection;
using System.Runtime.CompilerServices;
using MdxCompiler.Ir;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>
/// The class of one query shape. Its assembly is collectible, and unloads once nothing refers to this.
/// </summary>
internal sealed class LoadedUnit(Type type, int sourceLength)
{
    private readonly Func<EvaluationContext, object?[], QueryUnit> create =
        type.GetMethod("Create")!.CreateDelegate<Func<EvaluationContext, object?[], QueryUnit>>();

    public Assembly Assembly => type.Assembly;

    public int SourceLength => sourceLength;

    /// <summary>Makes instances that have one query's constants.</summary>
    public UnitFactory WithSlots(object?[] slots) => context => create(context, slots);

    /// <summary>Jits the methods that every run needs, so that no query has to wait for that.</summary>
    public void JitOrdinaryMethods(QueryBudget budget) =>
        Jit(method => !IsFastPath(method) && !IsForHandover(method), budget);

    public void JitFastPaths(QueryBudget budget) => Jit(IsFastPath, budget);

    private static bool IsFastPath(MethodBase method) =>
        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.NoInlining);

    private static bool IsForHandover(MethodBase method) =>
        method.Name == nameof(QueryUnit.Invoke)
        || method.Name.StartsWith(nameof(MethodKind.Resume), StringComparison.Ordinal);

    private void Jit(Func<MethodBase, bool> isWanted, QueryBudget budget)
    {
        TypeInfo members = type.GetTypeInfo();
        foreach (MethodBase method in members.DeclaredConstructors.Concat<MethodBase>(members.DeclaredMethods)
            .Where(isWanted))
        {
            budget.Check();
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
