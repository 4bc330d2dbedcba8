using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Makes an instance of a generated class for one context, with one query's constants.</summary>
internal delegate CompiledUnit UnitFactory(EvaluationContext context, object?[] slots);

/// <summary>The base of every generated class. Its entry points are numbered; a <see cref="QueryProgram"/> says which is which.</summary>
internal abstract class CompiledUnit
{
    public abstract TupleSet EvaluateSet(int entry);

    public abstract CellValue EvaluateValue(int entry);

    /// <summary>Evaluates one cell for each tuple of <see cref="CellWriter.Line"/>, and writes them.</summary>
    public abstract void EvaluateCells(int entry);

    protected static Exception NoSuchEntry(int entry) => new ArgumentOutOfRangeException(nameof(entry), entry, null);
}
