using MdxCompiler.Binding;
using MdxCompiler.Functions;
using MdxCompiler.Syntax;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Scalars;

/// <summary>Calls every function of scalars with extreme arguments. Host functions supply them, so each call is compiled only once.</summary>
public class ScalarFuzzTests
{
    private static readonly string[] Texts =
    [
        "", " ", "a", "A", "banana", "ß", "😀", "\ud83d", "\0", "1", "-2.5", "1e999", "NaN", "&HFFFFFFFFFFFFFFFFFF", "true",
        "yyyy", "q", "m", "d", "w", "ww", "h", "s", "0.0;(", "(", "[", "\\",
        "Nov 24, 2019", "Dec 31, 9999", "0001-01-01", "3:04:09 PM", "today", "9999999999 days ago", "1,2,3", new('a', 600), new('9', 600),
    ];

    private readonly List<CellValue> drawn = [];
    private MdxEngine engine;
    private Random random;

    private static IEnumerable<TestCaseData> Calls =>
        from definition in BuiltInFunctions.Table.All
        where definition.Form == CallForm.Function && !definition.Parameters.IsEmpty && definition.Parameters.All(parameter => ((MdxType)parameter.Kind).IsScalar)
        where ((MdxType)definition.Result).IsScalar
        let arguments = string.Join(", ", definition.Parameters.Select(parameter => $"Any{parameter.Kind}()"))
        group definition by $"{definition.Name}({arguments})" into call
        select new TestCaseData(call.Key).SetArgDisplayNames(call.Key);

    [OneTimeSetUp]
    public void MakeEngine()
    {
        object[] numbers = [.. Fuzzing.Numbers];
        object[] dates = [.. Fuzzing.Dates];
        engine = Demo.NewEngine(Demo.Options with
        {
            Limits = new MdxLimits { MaxStringLength = 100_000 },
            Functions =
            [
                Source(TypeKind.Number, () => Draw(numbers).Number),
                Source(TypeKind.Integer, () => Draw(numbers).Number),
                Source(TypeKind.Text, () => Draw(Texts).Text),
                Source(TypeKind.Logical, () => Draw([true, false]).Logical),
                Source(TypeKind.Date, () => Draw(dates).Date),
                Source(TypeKind.Value, () => Draw([.. numbers, .. Texts, .. dates, true, false])),
            ],
        });
    }

    [TestCaseSource(nameof(Calls))]
    public void Only_values_and_diagnostics_come_out(string call)
    {
        random = new Random(5);
        int answered = 0;
        for (int i = 0; i < Fuzzing.Iterations(quick: 300); i++)
        {
            drawn.Clear();
            try
            {
                Cell cell = engine.Evaluate(call);
                answered += cell.Value.Error is null && cell.FormattedValue is not null ? 1 : 0;
            }
            catch (MdxLimitException limit)
            {
                Assert.That(limit.Message, Does.Contain(nameof(MdxLimits.MaxStringLength)), Arguments());
            }
            catch (Exception failure)
            {
                Assert.Fail($"{Arguments()}: {failure}");
            }
        }

        Assert.That(answered, Is.Positive);
    }

    private static MdxFunction Source(TypeKind kind, Delegate draw) => MdxFunction.Create($"Any{kind}", "An extreme value.", draw, isPure: false);

    private CellValue Draw(object[] choices)
    {
        drawn.Add(random.Next(20) == 0 ? default : CellValue.OfObject(random.OneOf(choices)));
        return drawn[^1];
    }

    private string Arguments() => string.Join(", ", drawn.Select(value => $"{value.Kind} '{value}'"));
}
