using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Syntax;

namespace MdxCompiler.Lowering;

/// <summary>A definition that also says what a call means in IR, of which the binder knows nothing.</summary>
internal abstract class LowerableFunction(string name, CallForm form, string description, string example)
    : FunctionDefinition(name, form, description, example)
{
    public abstract IrNode Lower(BoundCall call, Lowerer ir);
}
