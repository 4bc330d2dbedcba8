using MdxCompiler.Catalog;

namespace MdxCompiler.Tests.Catalog;

[Platform("Linux")]
public class DirectoryFlushTests
{
    [Test]
    public void A_directory_is_flushed_and_a_missing_one_is_no_error()
    {
        Assert.That(DirectoryFlush.Try(Path.GetTempPath()));
        Assert.That(DirectoryFlush.Try(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName())), Is.False);
    }
}
