using System.Diagnostics;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Interpretation;

/// <summary>A call that knows where it is written. The innermost one around a failure gives it its place.</summary>
internal sealed class PlacedStep<T>(FormulaPlace place, Step<T> call) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        try
        {
            return call.Evaluate(frame);
        }
        catch (EvaluationException failure) when (NoteAndPassOn(failure))
        {
            throw new UnreachableException();
        }
    }

    // A filter sees the failure go by, which is far cheaper than to catch it and throw it again at every level.
    private bool NoteAndPassOn(EvaluationException failure)
    {
        failure.Place ??= place;
        return false;
    }
}
