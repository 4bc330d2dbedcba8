using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class CatchExceptionTests
{
    private const string Fails = "[Customers].CurrentMember.Properties('None')";

    [TestCase("CatchException(6 * 7)", 42)]
    [TestCase($"CatchException({Fails})", null)]
    [TestCase($"CatchException({Fails} = 'x')", null)]
    [TestCase($"Count(CatchException(Filter([Time].[Year].Members, {Fails} = 'x')))", 0)]
    [TestCase($"Sum([Time].[Year].Members, CatchException(IIf([Time].CurrentMember.Key = 2019, {Fails}, 1)))", 3)]
    [TestCase($"CatchException(Sum([Time].[Year].Members, [Measures].[Profit] + {Fails})) || [Time].CurrentMember.Name", "All Times")]
    public void A_failure_becomes_empty_and_leaves_the_context_as_it_was(string formula, object? expected) =>
        Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    [Test]
    public void A_size_limit_passes_through()
    {
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new MdxLimits { MaxSetSize = 1_000 } });

        Assert.Throws<MdxLimitException>(
            () => engine.Evaluate("CatchException(Count(Order([Customers].[Name].Members * [Time].[Month].Members, [Measures].[Profit])))"));
    }

    [Test]
    public void The_recursion_limit_passes_through() => Assert.That(Demo.Engine.ValueOf("CatchException([Measures].[It] + 1)"), Is.EqualTo("MDX3005"));
}
