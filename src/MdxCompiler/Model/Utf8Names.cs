namespace MdxCompiler.Model;

/// <summary>
/// Writes the unique names of one hierarchy's stored members as UTF-8, spelled as
/// <see cref="MemberDirectory.UniqueNameOf"/> does. Thread-safe.
/// </summary>
/// <remarks>
/// Names are remembered once written, within bounds that keep a hierarchy under 10 MB. Members are numbered from the
/// top down, so one that is not remembered usually has a parent that is, and costs only its own part of the name.
/// </remarks>
internal sealed class Utf8Names(string hierarchyName, MemberTable table)
{
    private const int MostRemembered = 32_768;
    private const int LongestRemembered = 256;
    private const int UsualDepth = 16;

    // By member index. Threads that race write equal names, so no lock is needed.
    private byte[]?[] remembered = [];

    public void Write(ref Utf8Buffer text, int index)
    {
        if (Recall(index) is { } name)
        {
            text.Append(name);
        }
        else
        {
            Spell(ref text, index);
        }
    }

    private byte[]? Recall(int index)
    {
        byte[]?[] names = remembered;
        return (uint)index < (uint)names.Length ? names[index] : null;
    }

    // A loop, since a parent-child hierarchy can be deeper than the stack.
    private void Spell(ref Utf8Buffer text, int index)
    {
        int depth = 1;
        int known = table.Parents[index];
        for (; IsInPath(known) && Recall(known) is null; known = table.Parents[known])
        {
            depth++;
        }

        Span<int> path = depth <= UsualDepth ? stackalloc int[depth] : new int[depth];
        for (int step = depth - 1; step >= 0; step--)
        {
            path[step] = index;
            index = table.Parents[index];
        }

        int start = text.Length;
        if (IsInPath(known))
        {
            Write(ref text, known);
        }
        else
        {
            text.Append(hierarchyName);
        }

        foreach (int member in path)
        {
            AppendSegment(ref text, table.Names[member]);
            Remember(member, text.Written[start..]);
        }
    }

    // The All member is no part of its descendants' names.
    private bool IsInPath(int ancestor) => ancestor > (table.HasAll ? 1 : 0);

    private static void AppendSegment(ref Utf8Buffer text, ReadOnlySpan<char> name)
    {
        text.Append(".["u8);
        while (name.IndexOf(']') is >= 0 and int bracket)
        {
            text.Append(name[..bracket]);
            text.Append("]]"u8);
            name = name[(bracket + 1)..];
        }

        text.Append(name);
        text.AppendAscii(']');
    }

    private void Remember(int index, ReadOnlySpan<byte> name)
    {
        if (index < MostRemembered && name.Length <= LongestRemembered)
        {
            if (remembered.Length == 0)
            {
                remembered = new byte[Math.Min(table.Length, MostRemembered)][];
            }

            remembered[index] = name.ToArray();
        }
    }
}
