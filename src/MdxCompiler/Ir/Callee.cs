using System.Collections.Concurrent;
using System.Reflection;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>A static method that the IR calls. There is one for each method, so reflection is paid for once.</summary>
internal sealed class Callee
{
    private static readonly ConcurrentDictionary<MethodInfo, Callee> Known = new();
    private static readonly ConcurrentDictionary<(Type Owner, string Name, Type Operand), Callee> Overloads = new();

    private readonly object[] hints;

    private Callee(MethodInfo method)
    {
        ParameterInfo[] parameters = method.GetParameters();
        Method = method;
        Result = method.ReturnType;
        Parameters = [.. parameters.Select(parameter => parameter.ParameterType)];
        TakesContext = Parameters is [var first, ..] && first == typeof(EvaluationContext);
        IsVariadic =
            parameters is [.., { ParameterType.IsArray: true } last] && last.IsDefined(typeof(ParamArrayAttribute));
        TakesScratch = TakesContext && IrTypes.CanHoldScratch(Result);
        hints = method.GetCustomAttributes(typeof(OptimizerHintAttribute), inherit: false);
    }

    public MethodInfo Method { get; }

    public Type Owner => Method.DeclaringType!;

    public string Name => Method.Name;

    public Type Result { get; }

    public ImmutableArray<Type> Parameters { get; }

    /// <summary>Whether the first parameter is the running query.</summary>
    public bool TakesContext { get; }

    /// <summary>Whether the last parameter is a <c>params</c> array, whose items a call gives one by one.</summary>
    public bool IsVariadic { get; }

    /// <summary>Whether the result may lie in scratch memory that the method took.</summary>
    public bool TakesScratch { get; }

    public static Callee Of(MethodInfo method) => Known.GetOrAdd(method, static method => new Callee(method));

    public static Callee Of(Delegate method) => Of(method.Method);

    /// <summary>The overload that takes exactly one operand, of this type.</summary>
    public static Callee Overload(Type owner, string name, Type operand) =>
        Overloads.GetOrAdd((owner, name, operand), static key => Of(key.Owner.GetMethod(
            key.Name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, [key.Operand])!));

    /// <summary>The type of the argument at a position of a call.</summary>
    public Type ParameterAt(int position) =>
        IsVariadic && position >= Parameters.Length - 1 ? Parameters[^1].GetElementType()! : Parameters[position];

    public T? Hint<T>()
        where T : OptimizerHintAttribute
    {
        foreach (object hint in hints)
        {
            if (hint is T found)
            {
                return found;
            }
        }

        return null;
    }

    public override string ToString() => $"{Owner.Name}.{Name}";
}
