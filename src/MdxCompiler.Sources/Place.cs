using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources;

/// <summary>A position in a model or data file, for messages. Line and column are 0 where they are unknown.</summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public Diagnostic Report(Problem problem) => new(problem, File, Line, Column);

    public MdxException Error(Problem problem) => new([Report(problem)]);

    public MdxException Error(string message) => Error(Problems.InvalidModel(message));

    /// <summary>Runs a step that knows nothing of files, and gives its errors this place.</summary>
    public T Blame<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (MdxException failure) when (failure.Diagnostics is [{ Origin: null } unplaced]
            && failure is not MdxLimitException)
        {
            throw new MdxException([Report(new Problem(unplaced.Code, unplaced.Message))], failure.InnerException);
        }
    }
}
