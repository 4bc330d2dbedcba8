using System.Runtime.InteropServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Engine;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler;

/// <summary>
/// A member as a coordinate of a <see cref="CompiledFormula"/>. It means something only for the data that it was found
/// in.
/// </summary>
public readonly record struct MemberId
{
    internal MemberId(Member member) => Member = member;

    internal Member Member { get; }
}

/// <summary>
/// One formula, to be evaluated at many coordinates a call. Thread-safe. It stays with the data that it was compiled
/// for: after a refresh, compile it again and find its members again.
/// </summary>
public sealed class CompiledFormula
{
    private readonly MdxEngine engine;
    private readonly EngineSnapshot snapshot;
    private readonly CubeScope cube;
    private readonly Hierarchy[] hierarchies;
    private readonly QueryPlan plan;

    internal CompiledFormula(
        MdxEngine engine, EngineSnapshot snapshot, CubeScope cube, Hierarchy[] hierarchies, QueryPlan plan)
    {
        this.engine = engine;
        this.snapshot = snapshot;
        this.cube = cube;
        this.hierarchies = hierarchies;
        this.plan = plan;
    }

    private delegate void CopyResults<T>(CellChunk chunk, Span<T> results);

    /// <summary>The hierarchies of each coordinate's members, in order.</summary>
    public IReadOnlyList<Hierarchy> Hierarchies => hierarchies;

    /// <summary>
    /// The members that a name stands for: one for <c>[Time].[2020]</c>, all of a level's for <c>[Time].[Month]</c>.
    /// </summary>
    /// <exception cref="MdxException">The name is unknown, or is not that of a member or a level.</exception>
    public MemberId[] FindMembers(string name) => engine.Resolve(cube, name) switch
    {
        Member member => [new MemberId(member)],
        Level level => MemoryMarshal.Cast<Member, MemberId>(level.Members.Members).ToArray(),
        _ => throw new MdxException(Problems.WrongType("a member or a level", name)),
    };

    /// <summary>
    /// Evaluates the formula as a number at each coordinate. An empty cell gives NaN. Once warm, this allocates
    /// nothing.
    /// </summary>
    /// <param name="coordinates">
    /// One member of each of <see cref="Hierarchies"/> for the first result, then for the second, and so on.
    /// </param>
    /// <param name="results">Takes one value for each coordinate.</param>
    /// <param name="cancellationToken">Stops the evaluation.</param>
    /// <exception cref="MdxException">A cell failed or is not a number, or a limit was reached.</exception>
    public void Evaluate(
        ReadOnlySpan<MemberId> coordinates, Span<double> results, CancellationToken cancellationToken = default) =>
        Evaluate(coordinates, results, CopyNumbers, cancellationToken);

    /// <summary>
    /// Evaluates a formula of any type at each coordinate. A cell that fails gets an error as its value.
    /// </summary>
    /// <param name="coordinates">
    /// One member of each of <see cref="Hierarchies"/> for the first result, then for the second, and so on.
    /// </param>
    /// <param name="results">Takes one value for each coordinate.</param>
    /// <param name="cancellationToken">Stops the evaluation.</param>
    /// <exception cref="MdxLimitException">A limit was reached.</exception>
    public void EvaluateValues(
        ReadOnlySpan<MemberId> coordinates, Span<CellValue> results, CancellationToken cancellationToken = default) =>
        Evaluate(coordinates, results, CopyValues, cancellationToken);

    private static void CopyNumbers(CellChunk chunk, Span<double> results)
    {
        chunk.Numbers.AsSpan(0, results.Length).CopyTo(results);
        foreach (CellValue other in chunk.Others ?? [])
        {
            if (!other.IsEmpty)
            {
                throw other.Error is { } error ? new MdxException([error]) : Values.WrongType("NUMERIC", other);
            }
        }
    }

    private static void CopyValues(CellChunk chunk, Span<CellValue> results)
    {
        for (int index = 0; index < results.Length; index++)
        {
            results[index] = chunk[index];
        }
    }

    private void Evaluate<T>(
        ReadOnlySpan<MemberId> coordinates, Span<T> results, CopyResults<T> copy, CancellationToken cancellationToken)
    {
        int arity = hierarchies.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(
            coordinates.Length, (long)results.Length * arity, nameof(coordinates));
        using var lease =
            new QueryLease(engine, snapshot, plan, QueryOptions.Default, engine.NewBudget(cancellationToken));
        var batches = new CoordinateBatches(lease.Context, hierarchies);
        for (int done = 0, count; done < results.Length; done += count)
        {
            count = Math.Min(Scratch.BatchCells, results.Length - done);
            copy(
                batches.Evaluate(
                    MemoryMarshal.Cast<MemberId, Member>(coordinates.Slice(done * arity, count * arity)), count),
                results.Slice(done, count));
        }
    }
}
