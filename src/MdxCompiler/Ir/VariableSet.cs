namespace MdxCompiler.Ir;

/// <summary>An immutable set of variables, in the order met. Such sets are tiny, so a search beats a hash.</summary>
internal readonly struct VariableSet(IrVariable[]? variables)
{
    public bool IsEmpty => Items.IsEmpty;

    public ReadOnlySpan<IrVariable> Items => variables;

    public bool Contains(IrVariable variable)
    {
        foreach (IrVariable known in Items)
        {
            if (known == variable)
            {
                return true;
            }
        }

        return false;
    }

    public VariableSet Union(VariableSet other)
    {
        if (IsEmpty)
        {
            return other;
        }

        VariableSet union = this;
        foreach (IrVariable variable in other.Items)
        {
            union = union.Contains(variable) ? union : new([.. union.Items, variable]);
        }

        return union;
    }

    public VariableSet Without(IrVariable variable)
    {
        for (int position = 0; position < Items.Length; position++)
        {
            if (Items[position] == variable)
            {
                return Items.Length == 1 ? default : new([.. Items[..position], .. Items[(position + 1)..]]);
            }
        }

        return this;
    }
}
