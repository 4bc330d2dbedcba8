using MdxCompiler.Editing;
using MdxCompiler.Functions;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Editing;

/// <summary>Damages the example of every function at random, and asks for every service on the wreck.</summary>
[Parallelizable]
public class EditingFuzzTests
{
    [TestCase(1, "", "")]
    [TestCase(2, "WITH SET S AS [Time].Members MEMBER [Measures].[It] AS ", ", FORMAT_STRING = '0' SELECT S ON 0 FROM [Sales] WHERE [Channel].[Store]")]
    [TestCase(3, "WITH MEMBER [Time].[It] AS '", "' SELECT {} ON 0 FROM [Sales]")]
    public void No_text_or_position_breaks_a_service(int seed, string before, string after)
    {
        var random = new Random(seed);
        MdxEditor editor = before.Length == 0 ? Editors.Measure : Editors.Query;
        string[] examples = [.. BuiltInFunctions.Table.All.Select(function => function.Example).Order(StringComparer.Ordinal)];
        for (int round = 0; round < Fuzzing.Iterations(quick: 80); round++)
        {
            string text = random.Damage(before + random.OneOf(examples) + after);
            int position = random.Next(-2, text.Length + 3);
            Assert.That(() => Exercise(editor, text, position), Throws.Nothing, $"At {position} in: {text}");
        }
    }

    private static void Exercise(MdxEditor editor, string text, int position)
    {
        Assert.That(editor.Check(text).Where(found => found.Origin is null && found.Start + found.Length > text.Length), Is.Empty);
        CompletionList list = editor.Complete(text, position);
        Assert.That(new[] { 0, list.Items.Select(item => item.Start).Append(list.Start).Min(), list.Start, list.End, text.Length }, Is.Ordered);
        Assert.That(editor.GetSignatureHelp(text, position)?.ActiveSignature ?? 0, Is.Not.Negative);

        int end = 0;
        foreach (ClassifiedToken token in editor.Classify(text).Append(new(text.Length, text.Length, default)))
        {
            Assert.That(text[end..token.Start].Trim(), Is.Empty);
            end = token.End;
        }
    }
}
