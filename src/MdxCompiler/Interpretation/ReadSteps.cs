using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>The coordinates of a read, and the slots of its reader and of a buffer for their members.</summary>
internal sealed class ReadCoordinates(Step<Member>[] steps, int readerSlot, int bufferSlot)
{
    /// <summary>Evaluates them all before any is set, since evaluating one may come back to the same reader.</summary>
    public Member[] Evaluate(Frame frame)
    {
        Member[] members = frame.Get<Member[]>(bufferSlot);
        for (int position = 0; position < members.Length; position++)
        {
            members[position] = steps[position].Evaluate(frame);
        }

        return members;
    }

    public CellReader Reader(Frame frame) => frame.Get<CellReader>(readerSlot);

    public CellReader ReaderAt(Frame frame, Member[] members)
    {
        CellReader reader = Reader(frame);
        for (int position = 0; position < members.Length; position++)
        {
            reader.At(position, members[position]);
        }

        return reader;
    }
}

internal sealed class ReadValueStep(ReadCoordinates coordinates) : Step<CellValue>
{
    public override CellValue Evaluate(Frame frame) =>
        coordinates.ReaderAt(frame, coordinates.Evaluate(frame)).ReadValue();
}

internal sealed class ReadNumberStep(ReadCoordinates coordinates) : Step<Number>
{
    public override Number Evaluate(Frame frame) => coordinates.Evaluate(frame) switch
    {
        [var a] => coordinates.Reader(frame).Read(a),
        [var a, var b] => coordinates.Reader(frame).Read(a, b),
        [var a, var b, var c] => coordinates.Reader(frame).Read(a, b, c),
        var members => coordinates.ReaderAt(frame, members).Read(),
    };
}

/// <param name="coordinates">All the coordinates.</param>
/// <param name="position">The one that changes along the line.</param>
/// <param name="member">
/// That one's step, if no coordinate takes any work, so that the others can be left until needed.
/// </param>
/// <param name="lineSlot">Where the line is kept.</param>
internal sealed class ReadAlongStep(ReadCoordinates coordinates, int position, Step<Member>? member, int lineSlot)
    : Step<Number>
{
    public override Number Evaluate(Frame frame)
    {
        Member[]? members = member is null ? coordinates.Evaluate(frame) : null;
        Member moving = members is null ? member!.Evaluate(frame) : members[position];
        Local<CellLine> line = frame.Get<Local<CellLine>>(lineSlot);
        if (line.IsReady && line.Value.Covers(moving))
        {
            return line.Value[moving];
        }

        Number cell =
            coordinates.ReaderAt(frame, members ?? coordinates.Evaluate(frame)).ReadAlong(position, out line.Value);
        line.IsReady = true;
        return cell;
    }
}
