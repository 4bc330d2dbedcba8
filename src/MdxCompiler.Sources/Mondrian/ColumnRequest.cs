using MdxCompiler.Building;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>A column that is wanted from a relation. One that cannot be read fails only those who use it.</summary>
internal abstract class ColumnRequest(Term term, Place place)
{
    public Term Term => term;

    public MdxException? Failure { get; set; }

    protected ColumnBuilder? Target { get; private set; }

    /// <summary>The column with an empty target, for one attempt to read it.</summary>
    public SelectedColumn Select() => new(term, Target = CreateTarget(), place);

    protected abstract ColumnBuilder CreateTarget();
}

internal sealed class ColumnRequest<T>(RelationReader rows, Term term, Place place, Func<T> create)
    : ColumnRequest(term, place)
    where T : ColumnBuilder
{
    /// <summary>Reads the relation if that is yet to be done.</summary>
    /// <exception cref="MdxException">The relation or this column cannot be read.</exception>
    public T Column
    {
        get
        {
            rows.Read();
            return Failure is null ? (T)Target! : throw Failure;
        }
    }

    protected override ColumnBuilder CreateTarget() => create();
}
