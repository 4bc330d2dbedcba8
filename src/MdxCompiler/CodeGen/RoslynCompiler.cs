using System.Reflection;
using System.Reflection.Metadata;
using System.Runtime.Loader;
using MdxCompiler.Diagnostics;
using MdxCompiler.Runtime;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace MdxCompiler.CodeGen;

/// <summary>Compiles generated source with Roslyn, and loads it.</summary>
internal static class RoslynCompiler
{
    // The name that InternalsVisibleTo admits. Each assembly has its own load context, so they do not clash.
    private const string AssemblyName = "MdxCompiler.Generated";
    private const string TooManyLocals = "CS0204";
    private const string TooDeep = "CS8078";

    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp12, DocumentationMode.None);

    // Compilations derived from this one share its imported symbols, which is most of the cost of a small one.
    private static readonly Lazy<CSharpCompilation> Baseline = new(CreateBaseline);

    public static LoadedUnit Compile(string source, QueryBudget budget)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);
        deadline.CancelAfter(budget.Remaining + TimeSpan.FromMilliseconds(20));
        using var image = new MemoryStream();
        try
        {
            SyntaxTree tree = CSharpSyntaxTree.ParseText(source, ParseOptions, cancellationToken: deadline.Token);
            EmitResult result = Baseline.Value.AddSyntaxTrees(tree).Emit(image, cancellationToken: deadline.Token);
            if (!result.Success)
            {
                throw result.Diagnostics.Any(diagnostic => diagnostic.Id is TooManyLocals or TooDeep)
                    ? new MdxLimitException(Problems.TooComplex())
                    : new InvalidOperationException(
                        $"Generated code does not compile: {string.Join('\n', result.Diagnostics.Take(3))}");
            }
        }
        catch (OperationCanceledException)
        {
            budget.Check();
            throw;
        }

        image.Position = 0;
        Type unit = new QueryLoadContext().LoadFromStream(image).GetType("Query", throwOnError: true)!;
        return new LoadedUnit(unit, source.Length);
    }

    private static CSharpCompilation CreateBaseline()
    {
        Assembly[] assemblies = [typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(QueryUnit).Assembly];
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            warningLevel: 0,
            concurrentBuild: false);
        CSharpCompilation baseline =
            CSharpCompilation.Create(AssemblyName, references: assemblies.Select(ReferenceTo), options: options);
        _ = baseline.Assembly;
        return baseline;
    }

    // Reads the metadata that is loaded already, so it also works in a single-file app, where assemblies have no
    // location.
    private static unsafe MetadataReference ReferenceTo(Assembly assembly) =>
        assembly.TryGetRawMetadata(out byte* metadata, out int length)
            ? AssemblyMetadata.Create(ModuleMetadata.CreateFromMetadata((nint)metadata, length)).GetReference()
            : throw new PlatformNotSupportedException(
                "MdxCompiler needs a runtime that can compile code; Native AOT cannot.");

    private sealed class QueryLoadContext() : AssemblyLoadContext(RoslynCompiler.AssemblyName, isCollectible: true)
    {
        // The engine itself may live in a plug-in's context, where the default one would not find it.
        protected override Assembly? Load(AssemblyName assemblyName) =>
            assemblyName.Name == typeof(QueryUnit).Assembly.GetName().Name ? typeof(QueryUnit).Assembly : null;
    }
}
