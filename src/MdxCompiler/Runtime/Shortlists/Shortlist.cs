using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The members of a <see cref="LoopDomain"/> at which a formula may have a value, may hold or may fail. It can have too
/// many, but never lacks one. Null stands for anyone. It is lazy: only the shortest of several is listed.
/// </summary>
internal abstract class Shortlist
{
    // The days of ten years.
    private const int MaxFolded = 4096;

    public static Shortlist Nobody { get; } = new Fixed(0, "nobody");

    /// <summary>A part of the formula may fail anywhere, so that no other part may rule a member out.</summary>
    public static Shortlist InDoubt { get; } = new Fixed(int.MaxValue, "in doubt");

    // Stands for null while that would mean a failure.
    private static Shortlist Anyone { get; } = new Fixed(int.MaxValue, "anyone");

    /// <summary>The most that <see cref="List"/> can give.</summary>
    public abstract long Size { get; }

    /// <summary>Whether it lists cells that a loop can also read from dense cuboids, at next to no cost.</summary>
    public virtual bool IsOfDenseCells => false;

    /// <summary>Whether it is worth listing even if its size is large.</summary>
    public virtual bool MayBeFarShorter => false;

    /// <summary>Whether a probe may make a shortlist for each tuple of an inner loop's set.</summary>
    [NeverFails]
    public static bool IsWorthFolding(TupleSet set) => set.Count <= MaxFolded;

    /// <summary>Goes inside a catch, so that <see cref="OrInDoubt"/> can tell a failure from anyone.</summary>
    [NeverFails]
    public static Shortlist Tried(Shortlist? shortlist) => shortlist ?? Anyone;

    [NeverFails]
    public static Shortlist? OrInDoubt(Shortlist? tried) => tried is null ? InDoubt : tried == Anyone ? null : tried;

    /// <summary>Writes the members' numbers in any order, perhaps with repeats, and says how many they are.</summary>
    public abstract int List(EvaluationContext context, Span<int> ids);

    /// <summary>Moves the members that it may hold to the front, and says how many they are.</summary>
    public virtual int Sieve(Span<int> ids) => ids.Length;

    private sealed class Fixed(long size, string name) : Shortlist
    {
        public override long Size => size;

        public override int List(EvaluationContext context, Span<int> ids) => 0;

        public override string ToString() => name;
    }
}
