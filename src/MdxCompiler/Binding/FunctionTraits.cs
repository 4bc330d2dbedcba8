namespace MdxCompiler.Binding;

/// <summary>
/// What lowering, formats and editors need to know of a function, so that none of them goes by its name.
/// </summary>
[Flags]
internal enum FunctionTraits
{
    None = 0,

    /// <summary>
    /// Mondrian declares the result an integer, so a measure that is just this call is formatted as one.
    /// <c>Count</c> and <c>Len</c> give whole numbers too, but are not declared so.
    /// </summary>
    DeclaredInteger = 1,

    /// <summary>A measure does not inherit the format of one that is named in the arguments.</summary>
    HidesFormats = 2,

    /// <summary>The result is a run of consecutive tuples of the first argument.</summary>
    Slice = 4,

    /// <summary>Although it takes no set, it evaluates its argument at other members, or catches its errors.</summary>
    ControlsEvaluation = 8,

    /// <summary>The result is a member that is current already, so a tuple with it moves no coordinate.</summary>
    CurrentMember = 16,

    /// <summary>The result is the member's own key, by which <c>Order</c> sorts in the hierarchy's order.</summary>
    OrderKey = 32,

    /// <summary>The result is the text of the first argument followed by that of the second.</summary>
    JoinsTexts = 64,

    /// <summary>The first argument is a text that names members, which follow a renaming.</summary>
    ReadsMemberNames = 128,

    /// <summary>A member that is just this call of a set stands for that set.</summary>
    AggregatesSet = 256,

    /// <summary>The result is the first argument that is not empty.</summary>
    Coalesces = 512,

    /// <summary>It goes from a member to its relatives or its period, so it must see when that is a set.</summary>
    Navigates = 1024,
}
