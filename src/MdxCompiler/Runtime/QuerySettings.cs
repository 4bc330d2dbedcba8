using MdxCompiler.Caching;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>What one run gets from its engine and its caller.</summary>
internal readonly record struct QuerySettings(
    MdxEngineOptions Engine, QueryOptions Query, BoundedCache<CuboidKey, Cuboid> Cuboids, Scratch Scratch, QueryBudget Budget);
