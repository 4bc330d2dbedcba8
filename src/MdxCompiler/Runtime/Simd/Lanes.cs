using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Names the counterpart that works on several turns of a loop at once. For a class of functions, that is a class with
/// methods of the same names, which give in each lane exactly what the originals do and never fail. For a value it is a
/// type with a static <c>Of</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct)]
internal sealed class LanewiseAttribute(Type counterpart) : Attribute
{
    public Type Counterpart => counterpart;
}

/// <summary>The numbers of a few consecutive turns of a loop, in one register.</summary>
internal readonly struct Lanes(Vector256<double> values)
{
    public const int Count = 4;

    public Vector256<double> Values => values;

    public static Lanes Of(Number number) => new(Vector256.Create(number.Value));

    /// <summary>A cell and the ones that follow it in memory, which the caller knows to exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes From(in Number first) =>
        new(Vector256.LoadUnsafe(in Unsafe.As<Number, double>(ref Unsafe.AsRef(in first))));

    /// <summary>
    /// The member at a position if it starts a run that fills the lanes; otherwise one that no read covers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Member RunAt(TupleSet set, int index)
    {
        ref int first = ref Unsafe.As<Member, int>(ref MemoryMarshal.GetReference(set.MembersAt(index, Count)));
        return new Member(
            Vector128.LoadUnsafe(ref first) == Vector128.Create(first) + Vector128<int>.Indices
                ? first
                : LaneMembers.Uncovered.Id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Select(LaneMask mask, Lanes then, Lanes otherwise) =>
        new(Vector256.ConditionalSelect(mask.Bits, then.Values, otherwise.Values));
}

/// <summary>The conditions of a few consecutive turns of a loop: all of a lane's bits are set where it holds.</summary>
internal readonly struct LaneMask(Vector256<double> bits)
{
    public Vector256<double> Bits => bits;

    public static LaneMask Of(bool holds) => new(Vector256.Create(holds ? -1L : 0).AsDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMask Select(LaneMask mask, LaneMask then, LaneMask otherwise) =>
        new(Vector256.ConditionalSelect(mask.Bits, then.Bits, otherwise.Bits));
}

/// <summary>A member in each lane, not necessarily consecutive ones.</summary>
internal readonly record struct LaneMembers(Member A, Member B, Member C, Member D)
{
    /// <summary>
    /// The last calculated measure: it stands in for lanes that have to be left to the ordinary turns.
    /// </summary>
    public static Member Uncovered => new(0, Member.FirstCalculatedIndex + Member.MaxCalculated);
}
