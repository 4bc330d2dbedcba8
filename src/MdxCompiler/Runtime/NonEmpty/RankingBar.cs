using System.Numerics;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>What a value must reach to be among the greatest few that have been seen. It soon rules out most.</summary>
/// <param name="count">How many are wanted; at least one.</param>
internal sealed class RankingBar(int count)
{
    private readonly PriorityQueue<double, double> greatest = new();
    private double bar = double.NegativeInfinity;

    /// <summary>Whether as many values as are wanted have been seen.</summary>
    public bool IsSet => greatest.Count == count;

    public void Add(double value)
    {
        // NaN ranks above every finite number, so it must not lift the bar to infinity.
        value = double.IsNaN(value) ? double.MaxValue : value;
        if (IsSet)
        {
            greatest.EnqueueDequeue(value, value);
        }
        else
        {
            greatest.Enqueue(value, value);
        }

        bar = IsSet ? greatest.Peek() : bar;
    }

    /// <summary>The first entry from the given one that is not empty and not under the bar; else the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NextContender(double[] values, int entry, int end)
    {
        for (; entry <= end - Vector<double>.Count; entry += Vector<double>.Count)
        {
            var some = new Vector<double>(values, entry);
            Vector<long> areOut = Vector.LessThan(some, new Vector<double>(bar))
                | Vector.Equals(Vector.AsVectorInt64(some), new Vector<long>(Number.EmptyBits));
            if (areOut != Vector<long>.AllBitsSet)
            {
                break;
            }
        }

        while (entry < end && (values[entry] < bar || new Number(values[entry]).IsEmpty))
        {
            entry++;
        }

        return entry;
    }
}
