using MdxCompiler.Ir;

namespace MdxCompiler.Interpretation;

/// <summary>A query's methods for the interpreter. Thread-safe.</summary>
internal sealed class InterpretedProgram
{
    private readonly InterpretedMethod[] methods;

    public InterpretedProgram(IrProgram program)
    {
        methods = new InterpretedMethod[program.MethodCount];
        foreach (IrMethod method in program.Methods)
        {
            methods[method.Symbol.Number] = new InterpretedMethod(method.Body);
        }
    }

    public int MethodCount => methods.Length;

    public InterpretedMethod this[int number] => methods[number];
}

/// <summary>One method. It is translated when first called, since many never are.</summary>
internal sealed class InterpretedMethod(IrNode body)
{
    public Type Type => body.Type;

    public int Size => body.Size;

    public int Height => body.Height;

    // Two threads may both translate it. They get the same slots, so either result serves any frame.
    public TranslatedMethod Translation => field ??= Translator.Translate(body);
}
