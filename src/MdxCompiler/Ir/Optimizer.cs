namespace MdxCompiler.Ir;

/// <summary>Runs the passes between lowering and code generation. Only planning the reads is needed for a right answer.</summary>
internal static class Optimizer
{
    /// <summary>Rewrites the methods' bodies, and says whether values may be reused.</summary>
    public static bool Run(IrProgram program, bool optimizes)
    {
        bool reusesValues = optimizes && !program.HidesVolatility;
        VariationAnalysis.Run(program);
        foreach (IrMethod method in program.Methods)
        {
            IrNode body = reusesValues ? Memoizer.Rewrite(method) : method.Body!;
            body = ReadPlanner.Rewrite(body, method.Variation);
            body = optimizes ? ContextPromoter.Rewrite(body) : body;
            method.Body = reusesValues ? LoopHoister.Rewrite(body) : body;
        }

        return reusesValues;
    }
}
