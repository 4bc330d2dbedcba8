using MdxCompiler.Catalog;
using MdxCompiler.Editing;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Editing;

/// <summary>Editors over the demo cubes. In a text, ¦ marks the caret.</summary>
internal static class Editors
{
    public static MdxEditor Query => MdxEditor.ForQuery(Demo.Engine);

    public static MdxEditor Measure => Member(null, "It");

    public static MdxEditor Member(string dimension, string name, params MemberFormula[] others) =>
        MdxEditor.ForFormula(Demo.Engine, new FormulaContext("Sales") { Dimension = dimension, Name = name, OtherMembers = others });

    public static CompletionList CompleteAt(this MdxEditor editor, string marked) => editor.Complete(Unmarked(marked), CaretOf(marked));

    public static SignatureHelp HelpAt(this MdxEditor editor, string marked) => editor.GetSignatureHelp(Unmarked(marked), CaretOf(marked));

    public static string[] Labels(this MdxEditor editor, string marked, TokenClass? kind = null) =>
        [.. editor.CompleteAt(marked).Items.Where(item => kind is null || item.Kind == kind).Select(item => item.Label)];

    /// <summary>The text after choosing the first completion.</summary>
    public static string Accept(this MdxEditor editor, string marked)
    {
        (CompletionList list, string text) = (editor.CompleteAt(marked), Unmarked(marked));
        return text[..list.Items[0].Start] + list.Items[0].InsertText + text[list.End..];
    }

    /// <summary>Each diagnostic as its code and the text that it points at.</summary>
    public static string[] Findings(this MdxEditor editor, string text) =>
        [.. editor.Check(text).Select(found => $"{found.Code} {found.Origin ?? text.Substring(found.Start, found.Length)}")];

    private static string Unmarked(string marked) => marked.Replace("¦", "", StringComparison.Ordinal);

    private static int CaretOf(string marked) => marked.IndexOf('¦', StringComparison.Ordinal);
}
