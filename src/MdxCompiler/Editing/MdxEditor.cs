using MdxCompiler.Diagnostics;

namespace MdxCompiler.Editing;

/// <summary>
/// What a text editor needs for MDX: diagnostics, completion, signature help and highlighting. Any text and any
/// position are accepted, and nothing is evaluated. An editor is cheap to make, thread-safe, and always sees the
/// engine's current cubes.
/// </summary>
/// <remarks>Positions are offsets in UTF-16 code units, as in .NET and JavaScript strings.</remarks>
public sealed class MdxEditor
{
    private readonly MdxEngine engine;
    private readonly FormulaContext? formula;

    private MdxEditor(MdxEngine engine, FormulaContext? formula)
    {
        this.engine = engine;
        this.formula = formula;
    }

    /// <summary>An editor for whole SELECT statements.</summary>
    public static MdxEditor ForQuery(MdxEngine engine)
    {
        ArgumentNullException.ThrowIfNull(engine);
        return new MdxEditor(engine, null);
    }

    /// <summary>
    /// An editor for the formula of a calculated member. An unknown cube or dimension is reported by
    /// <see cref="Check"/>.
    /// </summary>
    /// <exception cref="ArgumentException">A required part of the context is null.</exception>
    public static MdxEditor ForFormula(MdxEngine engine, FormulaContext context)
    {
        ArgumentNullException.ThrowIfNull(engine);
        ArgumentNullException.ThrowIfNull(context);
        return context is { Cube: not null, OtherMembers: { } others }
            && others.All(other => other is { Name: not null, Formula: not null, Dimension: not null })
            ? new MdxEditor(engine, context)
            : throw new ArgumentException(
                "The context needs a cube, and each of its other members a name, a formula and a dimension.",
                nameof(context));
    }

    /// <summary>
    /// The errors in the text or, if it has none, warnings about what is legal but suspect; in order of position.
    /// A diagnostic with an <see cref="Diagnostic.Origin"/> lies in the formula of that other member.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Diagnostic> Check(string text, CancellationToken cancellationToken = default) =>
        Run<IReadOnlyList<Diagnostic>>(
            text,
            source =>
            {
                Analysis analysis = Analyze(source, cancellationToken);
                IEnumerable<Diagnostic> found = analysis is { Errors.Count: 0, Scope: { } scope }
                    ? scope.Warnings()
                    : analysis.Errors;
                return [.. found.OrderBy(diagnostic => (diagnostic.Origin is not null, diagnostic.Start))];
            },
            refusal => refusal.Diagnostics);

    /// <summary>What fits at a position, filtered by what has been typed of it. At most 200 items are listed.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public CompletionList Complete(string text, int position, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        position = Math.Clamp(position, 0, text.Length);
        var nothing = new CompletionList(position, position, [], isIncomplete: false);
        return Run(
            text,
            source =>
                CompletionSite.At(source, position) is { } site
                    ? new Completer(site, Analyze(site.Repaired, cancellationToken)).Complete()
                    : nothing,
            _ => nothing);
    }

    /// <summary>
    /// The overloads of the innermost call around a position; null outside any call of a known function.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public SignatureHelp? GetSignatureHelp(string text, int position, CancellationToken cancellationToken = default) =>
        Run(
            text,
            source => OpenCall.Innermost(
                SourceTokens.CodeBefore(SourceTokens.Of(source), position), engine.Compiler.Functions) is { } call
                ? Signatures.Describe(call, Analyze(source, cancellationToken).Scope)
                : null,
            _ => null);

    /// <summary>
    /// The tokens of the text in order, for highlighting. They never overlap, and only white space lies between them.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<ClassifiedToken> Classify(string text, CancellationToken cancellationToken = default) =>
        Run(text, source => new Classifier(source, Analyze(source, cancellationToken)).Classify(), _ => []);

    private T Run<T>(string text, Func<SourceText, T> work, Func<MdxException, T> whenRefused)
    {
        ArgumentNullException.ThrowIfNull(text);
        try
        {
            QueryBudget.Require(
                "the text", text.Length, nameof(MdxLimits.MaxQueryLength), engine.Options.Limits.MaxQueryLength);
            return DeepStack.Run(() => work(new SourceText(text)));
        }
        catch (MdxException refusal)
        {
            return whenRefused(refusal);
        }
    }

    private Analysis Analyze(SourceText source, CancellationToken cancellationToken) =>
        new Analyzer(engine.Snapshot, engine.Compiler.Functions, engine.NewBudget(cancellationToken)).Analyze(
            source, formula);
}
