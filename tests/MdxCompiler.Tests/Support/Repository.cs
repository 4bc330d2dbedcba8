namespace MdxCompiler.Tests.Support;

/// <summary>Paths in the checkout, and in the shared material beside it.</summary>
internal static class Repository
{
    /// <summary>The category of the tests that need <c>../shared</c>; the README's test command leaves them out.</summary>
    public const string SharedCategory = "Shared";

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "MdxCompiler.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
