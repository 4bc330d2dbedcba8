using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

internal sealed class SharedStep<T>(int slot, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        T value = body.Evaluate(frame);
        frame.Get<Local<T>>(slot).Value = value;
        return value;
    }
}

internal sealed class HoistedStep<T>(int slot, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        Local<T> invariant = frame.Get<Local<T>>(slot);
        if (!invariant.IsReady)
        {
            invariant.Value = body.Evaluate(frame);
            invariant.IsReady = true;
        }

        return invariant.Value;
    }
}

internal sealed class MemoStep<T>(int slot, bool isSpeculative, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        Memo<T> memo = frame.Get<Memo<T>>(slot);
        if (memo.TryGet(out T? value))
        {
            return value;
        }

        long workBefore = frame.Context.Work;
        value = body.Evaluate(frame);
        if (isSpeculative)
        {
            memo.SetIfCostly(value, workBefore);
        }
        else
        {
            memo.Set(value);
        }

        return value;
    }
}

internal sealed class MemoBySetStep<T>(int slot, Step<TupleSet> set, Step<T> body) : Step<T>
{
    public override T Evaluate(Frame frame)
    {
        Memo<T> memo = frame.Get<Memo<T>>(slot);
        TupleSet key = set.Evaluate(frame);
        if (!memo.TryGet(key, out T? value))
        {
            value = body.Evaluate(frame);
            memo.Set(key, value);
        }

        return value;
    }
}
