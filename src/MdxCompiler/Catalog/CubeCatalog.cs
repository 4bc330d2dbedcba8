using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>
/// One cube of the model with what is saved for it, checked. Immutable; a report is checked when first asked for.
/// </summary>
internal sealed class CubeCatalog
{
    private readonly MdxEngine engine;
    private readonly CubeScope model;
    private readonly MemberLayer layer;
    private readonly ImmutableArray<Lazy<ReportEntry>> reports;

    public CubeCatalog(MdxEngine engine, CubeScope model, CubeContent content)
    {
        this.engine = engine;
        this.model = model;
        Content = content;
        layer = new MemberLayer(engine, model, content.TemplateMembers.Concat(content.Members), checksBelow: true);
        SharedMembers =
        [
            .. PredefinedMembers(),
            .. MembersOf(layer, null, index =>
                index < content.TemplateMembers.Count ? MemberKind.Predefined : MemberKind.UserDefined),
        ];
        reports = [.. content.Reports.Select(report => new Lazy<ReportEntry>(() => Check(report)))];
    }

    public string Name => model.Cube.Name;

    public CubeSchema Schema => model.Cube.Schema;

    public CubeContent Content { get; }

    /// <summary>The cube as queries see it.</summary>
    public Cube Cube => layer.Scope.Cube;

    public ImmutableArray<CatalogMember> SharedMembers { get; }

    public IEnumerable<CatalogMember> Members =>
        SharedMembers.Concat(reports.SelectMany(report => report.Value.Members));

    public IEnumerable<SavedReport> Reports => reports.Select(report => report.Value.Saved);

    public CubeCatalog With(CubeContent content) => new(engine, model, content);

    // The last: where the model has come to use a saved member's name, the saved one must still be found, to be renamed
    // or deleted.
    public CatalogMember? FindMember(MemberKey key) =>
        MembersBeside(key).LastOrDefault(member => member.Definition.IsNamed(key.Dimension, key.Name));

    public CatalogMember GetMember(MemberKey key) =>
        FindMember(key) ?? throw new CatalogException(CatalogFailure.NotFound, Problems.NotInCatalog(
            "calculated member",
            $"{MdxName.Quote(key.Dimension)}.{MdxName.Quote(key.Name)}",
            Spelling.Hint(key.Name, MembersBeside(key).Select(member => member.Key.Name), MdxName.Quote)));

    public SavedReport GetReport(string name) => EntryOf(name).Saved;

    public MemberUsage UsageOf(CatalogMember target) => DeepStack.Run(() =>
    {
        var shared = new MentionFinder(engine, layer.Whole, target.Definition);
        List<MemberKey> members = [.. Users(target.Key.Report is null ? SharedMembers : [], shared)];
        List<string> reportNames = [];
        foreach (ReportDefinition report in Content.Reports.Where(report => IsSeenBy(target, report)))
        {
            MentionFinder finder = FinderIn(report, target);
            MemberKey[] own = [.. Users(EntryOf(report.Name).Members, finder)];
            members.AddRange(own);
            if (own.Length > 0 || report.Selections.SelectMany(selection => selection.Texts).Any(finder.IsIn))
            {
                reportNames.Add(report.Name);
            }
        }

        return new MemberUsage(members, reportNames);

        IEnumerable<MemberKey> Users(ImmutableArray<CatalogMember> candidates, MentionFinder finder) =>
            candidates.Where(member => member != target && finder.IsIn(member.Definition.Formula))
                .Select(member => member.Key);
    });

    /// <summary>
    /// The content with a member replaced, and with its new name, if it has one, in every text that names it.
    /// </summary>
    public CubeContent Replace(CatalogMember target, MemberFormula replacement)
    {
        CubeContent content = Content.WithMembers(target.Key.Report, members =>
            members.Select(member => member == target.Definition ? replacement : member));
        return replacement.UniqueName == target.Definition.UniqueName ? content : DeepStack.Run(() =>
        {
            var shared = new MentionFinder(engine, layer.Whole, target.Definition);
            bool isShared = target.Key.Report is null;
            return content with
            {
                TemplateMembers = isShared
                    ? shared.Rewrite(content.TemplateMembers, replacement)
                    : content.TemplateMembers,
                Members = isShared ? shared.Rewrite(content.Members, replacement) : content.Members,
                Reports = [.. content.Reports.Zip(Content.Reports, (report, old) =>
                    IsSeenBy(target, old) ? FinderIn(old, target).Rewrite(report, replacement) : report)],
            };
        });
    }

    private static bool IsSeenBy(CatalogMember member, ReportDefinition report) =>
        member.Key.Report is not { } owner || report.IsNamed(owner);

    private MentionFinder FinderIn(ReportDefinition report, CatalogMember target) =>
        new(engine, new MemberLayer(engine, layer.Whole, report.Members, checksBelow: false).Whole, target.Definition);

    private ImmutableArray<CatalogMember> MembersBeside(MemberKey key) =>
        key.Report is null ? SharedMembers : EntryOf(key.Report).Members;

    private ReportEntry EntryOf(string name) =>
        reports.Where((_, index) => Content.Reports[index].IsNamed(name)).FirstOrDefault()?.Value
            ?? throw new CatalogException(
                CatalogFailure.NotFound,
                Problems.NotInCatalog(
                    "report", name, Spelling.Hint(name, Content.Reports.Select(report => report.Name))));

    private IEnumerable<CatalogMember> PredefinedMembers() =>
        model.Definitions.OrderBy(entry => entry.Key.CalculatedOrdinal).Select((entry, index) =>
        {
            (Member member, MemberDefinition definition) = entry;
            var formula = new MemberFormula(definition.Name, definition.Formula)
            {
                Dimension = model.Members.HierarchyOf(member).Name,
                Format = definition.Format
            };
            var key = new MemberKey(Name, formula.Name, formula.Dimension);
            return definition.IsVisible || layer.ErrorsOfBelow(index).Count > 0
                ? new CatalogMember(
                    key, MemberKind.Predefined, model.Members.UniqueNameOf(member), formula, layer.ErrorsOfBelow(index))
                : null;
        }).OfType<CatalogMember>();

    private IEnumerable<CatalogMember> MembersOf(MemberLayer members, string? report, Func<int, MemberKind> kindAt) =>
        members.Added.Select((member, index) =>
        {
            string uniqueName = (member with
            {
                Dimension = NameRules.FindHierarchy(Schema, member.Dimension)?.Name ?? member.Dimension
            }).UniqueName;
            return new CatalogMember(
                new MemberKey(Name, member.Name, member.Dimension, report),
                kindAt(index),
                uniqueName,
                member,
                members.ErrorsOfAdded(index));
        });

    private ReportEntry Check(ReportDefinition report)
    {
        var own = new MemberLayer(engine, layer.Scope, report.Members, checksBelow: false);
        IReadOnlyList<Diagnostic> errors = [];
        try
        {
            ReportBinder.Bind(engine, own, report);
        }
        catch (MdxException failure)
        {
            errors = failure.Diagnostics;
        }

        return new ReportEntry(
            new SavedReport(report, errors), [.. MembersOf(own, report.Name, _ => MemberKind.ReportSpecific)]);
    }

    private sealed record ReportEntry(SavedReport Saved, ImmutableArray<CatalogMember> Members);
}
