using System.Runtime.InteropServices;

namespace MdxCompiler.Catalog;

/// <summary>
/// Makes a rename outlast a power cut. On Unix that takes a flush of the directory, which .NET refuses to open.
/// </summary>
internal static partial class DirectoryFlush
{
    private const string Library = "libc";
    private const int ReadOnly = 0;

    /// <summary>Whether it was flushed. Some file systems cannot do that, and the rename stands all the same.</summary>
    public static bool Try(string directory)
    {
        if (!(OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
            || Open(directory, ReadOnly) is not (>= 0 and int descriptor))
        {
            return false;
        }

        bool isFlushed = Sync(descriptor) == 0;
        return Close(descriptor) == 0 && isFlushed;
    }

    [LibraryImport(Library, EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "fsync")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Sync(int descriptor);

    [LibraryImport(Library, EntryPoint = "close")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Close(int descriptor);
}
