using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Model;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Formatting;

public class ShortestDecimalTests
{
    [Test]
    public void Numbers_at_the_edges_print_as_the_framework_prints_them()
    {
        IEnumerable<double> edges = Fuzzing.Numbers
            .Concat(Enumerable.Range(-20, 75).Select(power => Math.Pow(2, power)))
            .Concat(Enumerable.Range(-6, 24).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)))
            .Append(562_949_953_421_312.25);

        Assert.That(edges.SelectMany(WithNeighbours).Where(Differs), Is.Empty);
    }

    [Test]
    public void Random_numbers_print_as_the_framework_prints_them()
    {
        var random = new Random(5);
        IEnumerable<double> numbers = Enumerable.Range(0, Fuzzing.Iterations(quick: 30_000)).Select(turn => (turn % 3) switch
        {
            0 => Math.ScaleB(1 + random.NextDouble(), random.Next(-16, 52)),
            1 => random.NextInt64((long)Math.Pow(10, random.Next(1, 17))) / Math.Pow(10, random.Next(20)),
            _ => Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), -random.Next(30)),
        });

        Assert.That(numbers.SelectMany(WithNeighbours).Where(Differs), Is.Empty);
    }

    private static double[] WithNeighbours(double number) => [number, -Math.BitIncrement(number), Math.BitDecrement(number)];

    private static bool Differs(double number)
    {
        var text = new Utf8Buffer(stackalloc byte[8]);
        ShortestDecimal.Write(ref text, number);
        return text.ToStringAndDispose() != number.ToString(CultureInfo.InvariantCulture);
    }
}
