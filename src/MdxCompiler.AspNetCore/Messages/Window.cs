using MdxCompiler.AspNetCore.Http;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>The part of a long list that a caller asks for.</summary>
internal sealed record Window(int Offset = 0, int Limit = Window.DefaultLimit)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 1_000;

    /// <summary>The indexes that it covers in a list of this length.</summary>
    public IEnumerable<int> Over(int count) => this is { Offset: >= 0, Limit: >= 0 and <= MaxLimit }
        ? Enumerable.Range(Offset, Math.Clamp(count - Offset, 0, Limit))
        : throw HttpProblems.Invalid($"an offset cannot be negative, and a limit is from 0 to {MaxLimit}.");
}
