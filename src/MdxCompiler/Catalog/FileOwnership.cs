using System.Formats.Tar;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MdxCompiler.Catalog;

/// <summary>Gives a new file the owner, group and permissions of another, so that a save locks nobody out.</summary>
internal static partial class FileOwnership
{
    private const int Unchanged = -1;

    /// <summary>
    /// Does as much as the system allows: only root can give a file away, but a member can keep its group.
    /// </summary>
    /// <param name="original">The file to take after. Nothing is done if there is none.</param>
    /// <param name="created">A file that the caller has just made, and so cannot be a link to another.</param>
    public static void Copy(string original, SafeFileHandle created)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(original))
        {
            return;
        }

        TarEntry attributes = AttributesOf(original);
        File.SetUnixFileMode(created, attributes.Mode);
        if (ChangeOwner(created, attributes.Uid, attributes.Gid) != 0)
        {
            _ = ChangeOwner(created, Unchanged, attributes.Gid);
        }
    }

    // Archiving a file is .NET's only way to tell its owner, and the layout of stat differs on every platform.
    private static TarEntry AttributesOf(string path)
    {
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            writer.WriteEntry(path, entryName: null);
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()!;
    }

    [LibraryImport("libc", EntryPoint = "fchown")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int ChangeOwner(SafeFileHandle file, int user, int group);
}
