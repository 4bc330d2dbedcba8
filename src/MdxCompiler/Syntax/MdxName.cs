namespace MdxCompiler;

/// <summary>Writes names so that MDX reads them back unchanged, whatever characters they hold.</summary>
public static class MdxName
{
    /// <summary>Puts a name in brackets: <c>Trail Mix [XL]</c> becomes <c>[Trail Mix [XL]]]</c>.</summary>
    public static string Quote(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]";
    }
}
