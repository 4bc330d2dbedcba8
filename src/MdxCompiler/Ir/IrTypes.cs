using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>The .NET types in which the IR holds MDX values.</summary>
internal static class IrTypes
{
    public static Type Of(TypeKind kind) => kind switch
    {
        TypeKind.Number or TypeKind.Integer => typeof(Number),
        TypeKind.Text => typeof(string),
        TypeKind.Logical => typeof(bool),
        TypeKind.Date => typeof(Moment),
        TypeKind.Member => typeof(Member),
        TypeKind.Tuple => typeof(MemberTuple),
        TypeKind.Set => typeof(TupleSet),
        TypeKind.Level => typeof(Level),
        TypeKind.Hierarchy => typeof(Hierarchy),
        TypeKind.Dimension => typeof(Dimension),
        _ => typeof(CellValue),
    };

    public static bool IsScalar(Type type) =>
        type == typeof(Number)
        || type == typeof(string)
        || type == typeof(bool)
        || type == typeof(Moment)
        || type == typeof(CellValue);

    /// <summary>Whether a value of the type may refer to scratch memory, as a set does.</summary>
    public static bool CanHoldScratch(Type type)
    {
        if (type.IsPrimitive || IsScalar(type) || type == typeof(Member))
        {
            return false;
        }

        if (!type.IsValueType)
        {
            return type.IsArray || !type.IsPublic;
        }

        return type == typeof(TupleSet)
            || type.GetRuntimeFields().Any(field => !field.IsStatic && CanHoldScratch(field.FieldType));
    }
}
