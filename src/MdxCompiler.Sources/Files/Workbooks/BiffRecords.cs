using System.Buffers.Binary;
using OpenMcdf;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>
/// What ExcelDataReader keeps to itself of an xls file: the cells that hold an error, which it passes off as empty,
/// and the year from which dates count. The records are those of [MS-XLS].
/// </summary>
internal sealed class BiffRecords
{
    private const int HeaderLength = 4;

    private readonly byte[] stream;
    private readonly List<int> sheetStarts = [];
    private bool isEncrypted;

    private BiffRecords(byte[] stream)
    {
        this.stream = stream;
        foreach ((Id id, ArraySegment<byte> body) in RecordsFrom(0))
        {
            isEncrypted |= id == Id.FilePass;
            StartsIn1904 |= id == Id.DateMode && body is [1, ..];

            // The sixth byte tells a worksheet from a chart or a macro.
            if (id == Id.BoundSheet && body is [_, _, _, _, _, 0, ..])
            {
                sheetStarts.Add(BinaryPrimitives.ReadInt32LittleEndian(body));
            }
        }
    }

    // A name that ends in a number is the record of that version of Excel.
    private enum Id
    {
        BoolErr2 = 0x0005,
        Formula = 0x0006,
        Begin2 = 0x0009,
        End = 0x000A,
        DateMode = 0x0022,
        FilePass = 0x002F,
        BoundSheet = 0x0085,
        BoolErr = 0x0205,
        Formula3 = 0x0206,
        Begin3 = 0x0209,
        Formula4 = 0x0406,
        Begin4 = 0x0409,
        Begin = 0x0809,
    }

    public bool StartsIn1904 { get; }

    /// <summary>
    /// Null where the records are encrypted, or their container is one that only ExcelDataReader forgives.
    /// </summary>
    public static BiffRecords? Read(string path)
    {
        try
        {
            return WorkbookStream(path) is { } bytes && new BiffRecords(bytes) is { isEncrypted: false } records
                ? records
                : null;
        }
        catch (Exception failure) when (failure is FormatException or IOException or ArgumentException)
        {
            return null;
        }
    }

    public Dictionary<(int Line, int Column), string> ErrorsOf(int sheet)
    {
        Dictionary<(int, int), string> errors = [];
        foreach ((Id id, ArraySegment<byte> body) in RecordsFrom(sheetStarts.ElementAtOrDefault(sheet)))
        {
            // A cell starts with its row, its column and its style, which took a byte more in Excel 2.
            int valueStart = id == Id.BoolErr2 || (Id)Word(stream, 0) == Id.Begin2 ? 7 : 6;
            byte? code = (id, body.Slice(Math.Min(valueStart, body.Count))) switch
            {
                (Id.BoolErr or Id.BoolErr2, [var error, 1, ..]) => error,
                (Id.Formula or Id.Formula3 or Id.Formula4, [2, _, var error, _, _, _, 0xFF, 0xFF, ..]) => error,
                _ => null,
            };
            if (code is not null)
            {
                errors[(Word(body, 0) + 1, Word(body, 2))] = NameOf(code.Value);
            }
        }

        return errors;
    }

    private static byte[]? WorkbookStream(string path)
    {
        using FileStream file = TextFile.OpenBytes(path);

        // Until Excel 5 the file was the stream itself.
        bool isCompound = file.ReadByte() == 0xD0;
        file.Position = 0;
        if (!isCompound)
        {
            return BytesOf(file);
        }

        using var root = RootStorage.Open(file, StorageModeFlags.LeaveOpen);
        if (!root.TryOpenStream("Workbook", out CfbStream? inner) && !root.TryOpenStream("Book", out inner))
        {
            return null;
        }

        using (inner)
        {
            return BytesOf(inner);
        }
    }

    private static byte[] BytesOf(Stream source)
    {
        using var bytes = new MemoryStream();
        source.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static int Word(ReadOnlySpan<byte> bytes, int start) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[start..]);

    private static string NameOf(byte code) => code switch
    {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        0x2A => "#N/A",
        _ => "#VALUE!",
    };

    // The records of one part of the stream, without those of the charts inside it.
    private IEnumerable<(Id Id, ArraySegment<byte> Body)> RecordsFrom(int start)
    {
        int depth = 0;
        while (start >= 0 && start <= stream.Length - HeaderLength)
        {
            var id = (Id)Word(stream, start);
            int length = Math.Min(Word(stream, start + 2), stream.Length - start - HeaderLength);
            depth += id is Id.Begin or Id.Begin2 or Id.Begin3 or Id.Begin4 ? 1 : id == Id.End ? -1 : 0;
            if (depth <= 0)
            {
                yield break;
            }

            if (depth == 1)
            {
                yield return (id, new ArraySegment<byte>(stream, start + HeaderLength, length));
            }

            start += HeaderLength + length;
        }
    }
}
