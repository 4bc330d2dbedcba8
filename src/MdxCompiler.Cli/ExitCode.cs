namespace MdxCompiler.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A query, a formula or the data is at fault.</summary>
    public const int BadInput = 1;

    public const int BadUsage = 2;
}
