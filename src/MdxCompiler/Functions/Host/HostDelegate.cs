using System.Linq.Expressions;
using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Host;

/// <summary>Reads a signature from a host's delegate, and adapts the delegate to cell values without boxing.</summary>
internal sealed class HostDelegate
{
    // For each type, how to read an argument (null for empty) and how to write a result.
    private static readonly Dictionary<Type, Marshalling> Types = new()
    {
        [typeof(double)] = Marshalling.Of<double?>(
            TypeKind.Number,
            value => value.Number,
            number => number == null ? default : CellValue.Of(new Number(number.Value))),
        [typeof(int)] = Marshalling.Of<int?>(
            TypeKind.Integer,
            value => value.IsEmpty ? null : Values.ToInteger(Values.ToNumber(value)),
            number => number == null ? default : CellValue.OfInteger(number.Value)),
        [typeof(string)] = Marshalling.Of<string?>(TypeKind.Text, value => value.Text, CellValue.Of),
        [typeof(bool)] = Marshalling.Of<bool?>(TypeKind.Logical, value => value.Logical, truth =>
            truth == null ? default : CellValue.Of(truth.Value)),
        [typeof(DateTime)] =
            Marshalling.Of<DateTime?>(TypeKind.Date, value => value.Date, date =>
                date == null ? default : CellValue.Of(new Moment(date.Value))),
        [typeof(CellValue)] = Marshalling.Of<CellValue>(
            TypeKind.Value,
            value => value,
            value => value.Error is { } error ? throw new MdxException([error]) : value),
    };

    private readonly int[] strict;
    private readonly Adapter adapter;

    public HostDelegate(Delegate body)
    {
        MethodInfo shape = body.GetType().GetMethod(nameof(Action.Invoke))!;
        ParameterInfo[] parameters = [.. AsDeclared(shape.GetParameters(), body.Method.GetParameters())];
        Parameters = [.. parameters.Select(parameter =>
            new Parameter(parameter.Name ?? "value", For(parameter.ParameterType).Kind))];
        Result = shape.ReturnType == typeof(bool?) ? TypeKind.Value : For(shape.ReturnType).Kind;
        strict = [.. Enumerable.Range(0, parameters.Length).Where(index => !TakesEmpty(parameters[index]))];

        ParameterExpression values = Expression.Parameter(typeof(ReadOnlySpan<CellValue>));
        Expression call = Expression.Invoke(Expression.Constant(body), parameters.Select((parameter, index) =>
            For(parameter.ParameterType).Read(
                Expression.Call(((Delegate)At).Method, values, Expression.Constant(index)), parameter.ParameterType)));
        adapter = Expression.Lambda<Adapter>(For(shape.ReturnType).Write(call), values).Compile();

        Marshalling For(Type type) => Types.GetValueOrDefault(Nullable.GetUnderlyingType(type) ?? type)
            ?? throw new ArgumentException(
                $"A function cannot take or return {type}. Use double, int, string, bool, DateTime or CellValue.",
                nameof(body));
    }

    private delegate CellValue Adapter(ReadOnlySpan<CellValue> arguments);

    public ImmutableArray<Parameter> Parameters { get; }

    public TypeKind Result { get; }

    /// <summary>
    /// Calls the delegate with arguments of the kinds of <see cref="Parameters"/>, unless one is empty that it cannot
    /// take.
    /// </summary>
    public CellValue Invoke(ReadOnlySpan<CellValue> arguments)
    {
        foreach (int index in strict)
        {
            if (arguments[index].IsEmpty)
            {
                return default;
            }
        }

        return adapter(arguments);
    }

    // Names and nullability are on the method behind the delegate, which can have a leading parameter more or less.
    private static IEnumerable<ParameterInfo> AsDeclared(ParameterInfo[] ofDelegate, ParameterInfo[] ofMethod) =>
        from parameter in ofDelegate
        let declared = ofMethod.ElementAtOrDefault(parameter.Position + ofMethod.Length - ofDelegate.Length)
        select declared?.Name is not null && declared.ParameterType == parameter.ParameterType ? declared : parameter;

    // An expression tree cannot index a span, whose indexer returns a reference.
    private static CellValue At(ReadOnlySpan<CellValue> values, int index) => values[index];

    private static bool TakesEmpty(ParameterInfo parameter) => parameter.ParameterType == typeof(string)
        ? parameter.Member.DeclaringType is not null
            && new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.Nullable
        : parameter.ParameterType == typeof(CellValue)
            || Nullable.GetUnderlyingType(parameter.ParameterType) is not null;

    private sealed record Marshalling(TypeKind Kind, Type Carrier, Delegate Reader, Delegate Writer)
    {
        public static Marshalling Of<T>(TypeKind kind, Func<CellValue, T> read, Func<T, CellValue> write) =>
            new(kind, typeof(T), read, write);

        public Expression Read(Expression value, Type type) =>
            Expression.Convert(Expression.Invoke(Expression.Constant(Reader), value), type);

        public Expression Write(Expression result) =>
            Expression.Invoke(Expression.Constant(Writer), Expression.Convert(result, Carrier));
    }
}
