namespace MdxCompiler.Editing;

/// <summary>What a piece of text, or a completion, is.</summary>
public enum TokenClass
{
    /// <summary>A name that stands for nothing known.</summary>
    Name,

    /// <summary>A word of the language, such as <c>CASE</c>, <c>AND</c> or <c>DESC</c>.</summary>
    Keyword,

    /// <summary>A function, in any of the forms <c>Sum(...)</c>, <c>.Parent</c> and <c>.Lag(...)</c>.</summary>
    Function,

    /// <summary>A cube.</summary>
    Cube,

    /// <summary>A dimension.</summary>
    Dimension,

    /// <summary>A hierarchy.</summary>
    Hierarchy,

    /// <summary>A level.</summary>
    Level,

    /// <summary>A member outside Measures.</summary>
    Member,

    /// <summary>A stored or calculated measure.</summary>
    Measure,

    /// <summary>A named set or an alias.</summary>
    Set,

    /// <summary>A property of a level's members.</summary>
    Property,

    /// <summary>A number.</summary>
    Number,

    /// <summary>Text in quotes.</summary>
    Text,

    /// <summary>A symbol such as <c>+</c> or <c>&lt;=</c>.</summary>
    Operator,

    /// <summary>A bracket, comma, dot or semicolon, or a quote around a formula.</summary>
    Punctuation,

    /// <summary>A comment.</summary>
    Comment,

    /// <summary>A comment that sets an option: <c>-- annotations.group=Regions</c>.</summary>
    Annotation,

    /// <summary>A character that MDX does not use.</summary>
    Invalid,
}

/// <summary>A run of characters to highlight.</summary>
public readonly record struct ClassifiedToken
{
    internal ClassifiedToken(int start, int end, TokenClass kind)
    {
        Start = start;
        End = end;
        Kind = kind;
    }

    /// <summary>The offset of its first character.</summary>
    public int Start { get; }

    /// <summary>The offset after its last.</summary>
    public int End { get; }

    /// <summary>What it is.</summary>
    public TokenClass Kind { get; }
}
