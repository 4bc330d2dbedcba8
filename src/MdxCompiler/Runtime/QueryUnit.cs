using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Makes the unit that runs a query in one context.</summary>
internal delegate QueryUnit UnitFactory(EvaluationContext context);

/// <summary>
/// The code of one query in one context: a generated class, or the interpreter. Its methods are numbered, and a
/// <see cref="QueryLayout"/> says which is which.
/// </summary>
internal abstract class QueryUnit
{
    public virtual TupleSet EvaluateSet(int entry) => throw NoSuchEntry(entry);

    public virtual CellValue EvaluateValue(int entry) => throw NoSuchEntry(entry);

    /// <summary>Writes the cells of the tuples of <see cref="CellWriter.Line"/>, or of the first few of them.</summary>
    public virtual CellWriter EvaluateCells(int entry) => throw NoSuchEntry(entry);

    /// <summary>Calls a method for the interpreter, when a running query moves over to compiled code.</summary>
    public virtual object? Invoke(int entry) => throw NoSuchEntry(entry);

    /// <summary>One of the values that the interpreter hands over with a loop that it has begun.</summary>
    public static T HandedOver<T>(EvaluationContext context, int position) => (T)context.Handover[position]!;

    protected static Exception NoSuchEntry(int entry) => new ArgumentOutOfRangeException(nameof(entry), entry, null);
}
