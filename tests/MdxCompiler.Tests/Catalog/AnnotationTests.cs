using MdxCompiler.Catalog;
using static MdxCompiler.Tests.Catalog.Shop;

namespace MdxCompiler.Tests.Catalog;

public class AnnotationTests
{
    private const string Editable = "-- annotations.copy_as_user_defined=true\n";

    [Test]
    public void Each_annotation_is_read()
    {
        MemberAnnotations annotations = MemberAnnotations.Parse(
            "-- annotations.group = Sales = good \r\n--annotations.total=SUM\n1 -- annotations.disable_drill_across=true\n"
            + "// Annotations.drill_through_non_empty =false\n-- annotations.copy_as_user_defined=true");
        Assert.That(annotations, Is.EqualTo(new MemberAnnotations
        {
            Group = "Sales = good",
            Total = TotalKind.Sum,
            DisableDrillAcross = true,
            DrillThroughNonEmpty = false,
            CopyAsUserDefined = true,
        }));
    }

    [Test]
    public void Disable_drill_disables_all_three() => Assert.That(
        MemberAnnotations.Parse("-- annotations.disable_drill=true\n1"),
        Is.EqualTo(new MemberAnnotations { DisableDrillInto = true, DisableDrillAcross = true, DisableDrillThrough = true }));

    [TestCase("'\n-- annotations.total=sum\n'")]
    [TestCase("/*\n-- annotations.total=sum\n*/ 1")]
    [TestCase("-- see annotations.total=sum\n1")]
    [TestCase("-- annotations.disable_drill=true\n-- annotations.disable_drill=false\n-- annotations.colour=red\n[")]
    public void Other_text_sets_nothing(string formula) => Assert.That(MemberAnnotations.Parse(formula), Is.EqualTo(new MemberAnnotations()));

    [Test]
    public async Task A_template_replaces_its_members_except_those_copied_as_user_defined()
    {
        (MdxCatalog template, MdxCatalog account) = (await OpenAsync(), await OpenAsync());
        CatalogMember target = await template.AddAsync("Target", $"{Editable}50");
        CatalogMember gap = await template.AddAsync("Gap", "[Measures].[Sales] - [Measures].[Target]");
        CatalogMember dropped = await template.AddAsync("Dropped", "1");
        Assert.That(await account.ApplyTemplateAsync(template), Is.Empty);
        Assert.That(account.NamesOf(MemberKind.Predefined), Is.EqualTo(new[] { "Profit", "Gap", "Dropped" }));
        Refused(CatalogFailure.ReadOnly, () => account.RenameAsync(gap.Key, "Distance"));

        await account.UpdateAsync(target.Key, target.Version, new MemberFormula("Target", "80"));
        await template.UpdateAsync(target.Key, target.Version, new MemberFormula("Target", $"{Editable}60"));
        await template.UpdateAsync(gap.Key, gap.Version, new MemberFormula("Gap", "[Measures].[Target] - [Measures].[Sales]"));
        await template.DeleteAsync(dropped.Key, dropped.Version);
        await account.ApplyTemplateAsync(template);
        Assert.That(account.ValueOf("[Measures].[Gap]"), Is.EqualTo(-20));
        Assert.That(account.NamesOf(MemberKind.Predefined), Is.EqualTo(new[] { "Profit", "Gap" }));
    }

    [Test]
    public async Task A_template_never_overwrites_the_recipients_own_member()
    {
        (MdxCatalog template, MdxCatalog account) = (await OpenAsync(), await OpenAsync());
        await template.AddAsync("Rate", "1");
        await account.AddAsync("Rate", "2");
        Refused(CatalogFailure.Conflict, () => account.ApplyTemplateAsync(template));
        Assert.That(account.ValueOf("[Measures].[Rate]"), Is.EqualTo(2));
    }

    [Test]
    public async Task A_template_member_that_does_not_fit_is_marked_invalid()
    {
        (MdxCatalog template, MdxCatalog account) = (await OpenAsync(), await MdxCatalog.OpenAsync(new MdxEngine([Build(hasRegion: false)])));
        await template.AddAsync("Western", "([Measures].[Sales], [Region].[West])");
        Assert.That((await account.ApplyTemplateAsync(template)).Select(finding => finding.Code), Is.EqualTo(new[] { "MDX6004", "MDX2004" }));
    }
}
