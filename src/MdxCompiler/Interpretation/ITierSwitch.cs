using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>
/// Decides when a query leaves the interpreter. Work is counted in steps: IR nodes evaluated, roughly.
/// </summary>
internal interface ITierSwitch
{
    /// <summary>How many steps the interpreter may take between two calls of <see cref="Count"/>.</summary>
    long StepsBetweenCounts { get; }

    /// <summary>The query's compiled code, once there is some.</summary>
    UnitFactory? Compiled { get; }

    /// <summary>Is told of interpreted work, from any thread.</summary>
    void Count(long steps);

    /// <summary>Is told of work that is about to start, so that a long loop need not first prove itself slow.</summary>
    void Expect(long steps);
}
