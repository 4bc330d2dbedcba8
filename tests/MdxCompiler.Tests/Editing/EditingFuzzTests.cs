using MdxCompiler.Editing;
using MdxCompiler.Functions;

namespace MdxCompiler.Tests.Editing;

/// <summary>Damages the example of every function at random, and asks for every service on the wreck.</summary>
public class EditingFuzzTests
{
    private const int Rounds = 300;

    private static readonly string[] Scraps =
    [
        "[", "]", "]]", "(", ")", "{", "}", ".", ",", "'", "''", "\"", "&", "!", ":", "*", "<", "--", "/*", "\n", "\0", "\ud83d", " ", "[]", "1e", "NULL",
        " AS ", " AS x", " CASE ", " END ", " MEMBER ", " SET ", " FROM ", " ON ", ".Properties('", ".Item(", "[Measures].[It]", ".&[1]", "[Time].",
    ];

    [TestCase(1, "", "")]
    [TestCase(2, "WITH SET S AS [Time].Members MEMBER [Measures].[It] AS ", ", FORMAT_STRING = '0' SELECT S ON 0 FROM [Sales] WHERE [Channel].[Store]")]
    [TestCase(3, "WITH MEMBER [Time].[It] AS '", "' SELECT {} ON 0 FROM [Sales]")]
    public void No_text_or_position_breaks_a_service(int seed, string before, string after)
    {
        var random = new Random(seed);
        MdxEditor editor = before.Length == 0 ? Editors.Measure : Editors.Query;
        string[] examples = [.. BuiltInFunctions.Table.All.Select(function => function.Example).Order(StringComparer.Ordinal)];
        for (int round = 0; round < Rounds; round++)
        {
            string text = before + examples[random.Next(examples.Length)] + after;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                text = Mutate(text, random);
            }

            int position = random.Next(-2, text.Length + 3);
            Assert.That(() => Exercise(editor, text, position), Throws.Nothing, $"At {position} in: {text}");
        }
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length + 1);
        return random.Next(6) switch
        {
            0 => text[..at],
            1 => text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at)),
            _ => text.Insert(at, Scraps[random.Next(Scraps.Length)]),
        };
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
