using System.Diagnostics;
using System.Runtime.InteropServices;
using MdxCompiler.Catalog;

namespace MdxCompiler.Tests.Catalog;

/// <summary>Only root can make a file for another user, and act as that user.</summary>
[Platform("Linux")]
internal sealed class OwnershipTests
{
    // An id that has no name, as is usual in containers.
    private const int User = 54321;

    private DirectoryInfo folder;
    private FileCatalogStore store;

    [SetUp]
    public void GiveTheUserACatalog()
    {
        Assume.That(Environment.IsPrivilegedProcess);
        folder = Directory.CreateTempSubdirectory("mdx-catalog-");
        store = new FileCatalogStore(Path.Combine(folder.FullName, "model.catalog.json"));
        File.WriteAllText(store.Name, "first");
        Run("chmod", "640", store.Name);
        Run("chown", "-R", $"{User}:{User}", folder.FullName);
    }

    [TearDown]
    public void RemoveFolder() => folder?.Delete(recursive: true);

    [Test]
    public async Task A_save_by_root_leaves_the_catalog_and_its_lock_to_their_owner()
    {
        Assert.That(await store.TryReplaceAsync("first", "second", CancellationToken.None));

        Assert.That(Run("stat", "-c", "%u:%g %a", store.Name), Is.EqualTo($"{User}:{User} 640"));
        Assert.That(Run("stat", "-c", "%u:%g %a", $"{store.Name}.lock"), Is.EqualTo($"{User}:{User} 640"));
        Assert.That(await SaveAsUserAsync("second", "third"));
    }

    [Test]
    public async Task A_lock_file_of_another_user_still_serves()
    {
        File.WriteAllText($"{store.Name}.lock", "");
        Run("chmod", "644", $"{store.Name}.lock");

        Assert.That(await SaveAsUserAsync("first", "second"));
        Assert.That(File.ReadAllText(store.Name), Is.EqualTo("second"));
    }

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd().Trim();
        process.WaitForExit();
        return output;
    }

    [DllImport("libc", EntryPoint = "setfsuid")]
    private static extern int ActOnFilesAs(int user);

    // This changes one thread alone. The lock is opened on it, before the save first waits for anything.
    private async Task<bool> SaveAsUserAsync(string expected, string text)
    {
        // Loads the code for a save while its files can still be read.
        await new FileCatalogStore($"{store.Name}.other").TryReplaceAsync(null, "", CancellationToken.None);
        await new FileCatalogStore($"{store.Name}.other").TryReplaceAsync("", "", CancellationToken.None);
        Task<bool>? saving = null;
        var thread = new Thread(() =>
        {
            _ = ActOnFilesAs(User);
            saving = store.TryReplaceAsync(expected, text, CancellationToken.None);
        });
        thread.Start();
        thread.Join();
        return await saving!;
    }
}
