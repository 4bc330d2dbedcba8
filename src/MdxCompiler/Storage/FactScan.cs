namespace MdxCompiler.Storage;

/// <summary>Builds one key's cuboids for some reductions of the same facts, in as few passes as it can.</summary>
internal static class FactScan
{
    /// <returns>A cuboid for each reduction, the very same as it would have got alone.</returns>
    public static Cuboid[] Run(FactTable facts, CuboidKey key, Reduction[] reductions, QueryBudget budget)
    {
        var cuboids = new Cuboid[reductions.Length];
        for (int first = 0; first < reductions.Length; first++)
        {
            if (cuboids[first] is not null)
            {
                continue;
            }

            Pass pass = PassOf(facts, key, reductions[first]);
            Reduction[] served = Array.FindAll(reductions, reduction => PassOf(facts, key, reduction) == pass);
            Cuboid[] built = pass.IsDense
                ? new DenseScan(facts, key, served, pass.Threads, budget).Run()
                : new SparseScan(facts, key, served, pass.Threads, budget).Run();
            for (int index = 0; index < served.Length; index++)
            {
                cuboids[Array.IndexOf(reductions, served[index])] = built[index];
            }
        }

        return cuboids;
    }

    /// <summary>
    /// How a reduction is scanned. Only a distinct count of many values differs from the other measures of its facts.
    /// </summary>
    public static Pass PassOf(FactTable facts, CuboidKey key, Reduction reduction)
    {
        long states = key.CellCount * reduction.StatesPerCell;
        return Cuboid.ShouldBeDense(states, facts.FactCount)
            ? new Pass(IsDense: true, ScanThreads.For(facts.RowCount, states), Alone: null)
            : new Pass(IsDense: false, ScanThreads.For(facts.RowCount), reduction.StatesPerCell > 1 ? reduction : null);
    }

    /// <summary>
    /// What reductions must agree on to share a pass. That includes the threads, since a dense sum of floats depends on
    /// how the facts are divided among them.
    /// </summary>
    /// <param name="IsDense">The form of the cuboids.</param>
    /// <param name="Threads">The threads.</param>
    /// <param name="Alone">A sparse distinct count, which groups by its own values as well as by cell.</param>
    internal readonly record struct Pass(bool IsDense, ScanThreads Threads, Reduction? Alone);
}
