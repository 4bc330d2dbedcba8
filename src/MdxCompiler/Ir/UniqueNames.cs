namespace MdxCompiler.Ir;

/// <summary>Hands out names that differ: <c>cell</c>, then <c>cell2</c>.</summary>
internal sealed class UniqueNames(params IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];
    private readonly Dictionary<string, int> lastSuffixes = [];

    public string Take(string wanted)
    {
        string name = wanted;
        while (!taken.Add(name))
        {
            int suffix = lastSuffixes[wanted] = lastSuffixes.GetValueOrDefault(wanted, 1) + 1;
            name = $"{wanted}{suffix}";
        }

        return name;
    }
}
