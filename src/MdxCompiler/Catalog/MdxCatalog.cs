using System.Diagnostics.CodeAnalysis;
using MdxCompiler.Diagnostics;
using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>
/// The saved calculated members and reports of an engine. Open one for an engine and share it: every member is
/// thread-safe. An edit is checked, saved, and then shown to queries all at once; a refused one throws a
/// <see cref="CatalogException"/> and changes nothing. Saved members survive <see cref="MdxEngine.Refresh"/>, which
/// marks those that no longer fit as invalid.
/// </summary>
[SuppressMessage(
    "Design", "CA1001", Justification = "A SemaphoreSlim needs no disposal unless its wait handle is used.")]
public sealed class MdxCatalog
{
    // An attempt fails only when another process has saved meanwhile, so this many mean a store that never accepts.
    private const int MaxSaveAttempts = 100;

    private readonly SemaphoreSlim editing = new(1, 1);
    private readonly ICatalogStore store;
    private volatile CatalogState state;

    private MdxCatalog(MdxEngine engine, ICatalogStore store, string? text)
    {
        Engine = engine;
        this.store = store;
        state = new CatalogState(engine, text, store.Name);
        Publish(state);
    }

    /// <summary>The engine whose queries see the members.</summary>
    public MdxEngine Engine { get; }

    /// <summary>
    /// Reads a store and gives its members to the engine, in place of those of any catalog opened on it before.
    /// </summary>
    /// <param name="engine">The engine.</param>
    /// <param name="store">
    /// Such as <see cref="FileCatalogStore.Beside"/>. Without one, edits are kept in memory only.
    /// </param>
    /// <param name="cancellationToken">Cancels the reading.</param>
    /// <exception cref="CatalogException">The store is damaged or of a later format.</exception>
    public static async Task<MdxCatalog> OpenAsync(
        MdxEngine engine, ICatalogStore? store = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(engine);
        store ??= new MemoryCatalogStore();
        return new MdxCatalog(engine, store, await store.ReadAsync(cancellationToken).ConfigureAwait(false));
    }

    /// <summary>
    /// A cube's calculated members, valid or not: the predefined, then the user-defined, then those of each report.
    /// </summary>
    public IReadOnlyList<CatalogMember> GetMembers(string cube) => [.. state.Of(cube).Members];

    /// <summary>One calculated member.</summary>
    public CatalogMember GetMember(MemberKey key) => state.Of(CubeOf(key)).GetMember(key);

    /// <summary>The members and reports that name a calculated member.</summary>
    public MemberUsage GetUsage(MemberKey key)
    {
        CubeCatalog cube = state.Of(CubeOf(key));
        return cube.UsageOf(cube.GetMember(key));
    }

    /// <summary>
    /// Adds a user-defined member to a cube, or a report-specific one to the saved <paramref name="report"/>.
    /// </summary>
    public async Task<CatalogMember> DefineAsync(
        string cube, MemberFormula member, string? report = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(member);
        CubeCatalog after = await EditAsync(
            cube, before => CatalogEdits.Define(before, member, report), cancellationToken).ConfigureAwait(false);
        return after.GetMember(CatalogEdits.KeyOf(after, member, report));
    }

    /// <summary>Replaces a member's definition. If the name differs, it is a rename too.</summary>
    /// <param name="key">The member.</param>
    /// <param name="version">The <see cref="CatalogMember.Version"/> that the editor started from.</param>
    /// <param name="member">The new definition.</param>
    /// <param name="cancellationToken">Cancels the edit, unless it has been saved.</param>
    public async Task<CatalogMember> UpdateAsync(
        MemberKey key, string version, MemberFormula member, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(version);
        ArgumentNullException.ThrowIfNull(member);
        CubeCatalog after = await EditAsync(
            CubeOf(key),
            before => CatalogEdits.Update(before, key, version, member),
            cancellationToken).ConfigureAwait(false);
        return after.GetMember(CatalogEdits.KeyOf(after, member, key.Report));
    }

    /// <summary>Renames a member, in every saved formula and report too. Their comments and layout are kept.</summary>
    public async Task<CatalogMember> RenameAsync(
        MemberKey key, string name, CancellationToken cancellationToken = default) =>
        (await EditAsync(CubeOf(key), before =>
            CatalogEdits.Rename(before, key, name), cancellationToken).ConfigureAwait(false)).GetMember(
                key with { Name = name });

    /// <summary>
    /// Deletes a member that nothing uses, provided that it still has this <see cref="CatalogMember.Version"/>.
    /// </summary>
    public Task DeleteAsync(MemberKey key, string version, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(version);
        return EditAsync(CubeOf(key), before => CatalogEdits.Delete(before, key, version), cancellationToken);
    }

    /// <summary>
    /// Makes a user-defined member specific to a saved report. Nothing outside that report may use it.
    /// </summary>
    public async Task<CatalogMember> MoveToReportAsync(
        MemberKey key, string report, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(report);
        CubeCatalog after = await EditAsync(
            CubeOf(key),
            before => CatalogEdits.MoveToReport(before, key, report),
            cancellationToken).ConfigureAwait(false);
        return after.GetMember(key with { Report = report });
    }

    /// <summary>A cube's saved reports, valid or not.</summary>
    public IReadOnlyList<SavedReport> GetReports(string cube) => [.. state.Of(cube).Reports];

    /// <summary>One saved report.</summary>
    public SavedReport GetReport(string cube, string name) => state.Of(cube).GetReport(name);

    /// <summary>Saves a new report, whose name must be unique in its cube.</summary>
    public async Task<SavedReport> AddReportAsync(
        ReportDefinition report, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(report);
        return (await EditAsync(
            report.Cube ?? "",
            before => CatalogEdits.SaveReport(before, report, null),
            cancellationToken).ConfigureAwait(false))
            .GetReport(report.Name);
    }

    /// <summary>
    /// Replaces a saved report, with its report-specific members. If the name differs, it is a rename too.
    /// </summary>
    /// <param name="name">The name under which it is saved, in the cube of <paramref name="report"/>.</param>
    /// <param name="version">The <see cref="SavedReport.Version"/> that the editor started from.</param>
    /// <param name="report">The new definition.</param>
    /// <param name="cancellationToken">Cancels the edit, unless it has been saved.</param>
    public async Task<SavedReport> UpdateReportAsync(
        string name, string version, ReportDefinition report, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(report);
        return (await EditAsync(report.Cube ?? "", Save, cancellationToken).ConfigureAwait(false)).GetReport(
            report.Name);

        CubeCatalog Save(CubeCatalog before) =>
            CatalogEdits.SaveReport(before, report, CatalogEdits.EditableReport(before, name, version));
    }

    /// <summary>
    /// Deletes a report and its report-specific members, provided that it still has this
    /// <see cref="SavedReport.Version"/>.
    /// </summary>
    public Task DeleteReportAsync(
        string cube, string name, string version, CancellationToken cancellationToken = default) =>
        EditAsync(
            cube,
            before => CatalogEdits.DeleteReport(before, CatalogEdits.EditableReport(before, name, version)),
            cancellationToken);

    /// <summary>
    /// Takes up what other processes have saved, and checks every member and report against the cubes as they are now.
    /// </summary>
    /// <returns>What is invalid and why; empty when all is well.</returns>
    public async Task<IReadOnlyList<Diagnostic>> RevalidateAsync(CancellationToken cancellationToken = default) =>
        [.. (await ChangeAsync(current => current.Content, cancellationToken).ConfigureAwait(false)).Findings()];

    /// <summary>
    /// Takes another catalog's shared members as predefined ones, in place of those of the last template. A member
    /// annotated with <c>copy_as_user_defined=true</c> becomes user-defined instead, and is never overwritten.
    /// </summary>
    /// <returns>What is invalid afterwards, as <see cref="RevalidateAsync"/> gives it.</returns>
    public async Task<IReadOnlyList<Diagnostic>> ApplyTemplateAsync(
        MdxCatalog template, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        CatalogContent offered = template.state.Content;
        return [.. (await ChangeAsync(Apply, cancellationToken).ConfigureAwait(false)).Findings()];

        CatalogContent Apply(CatalogState current) =>
            current.Cubes.Aggregate(current.Content, (content, cube) =>
                content.With(CatalogEdits.ApplyTemplate(cube.Content, offered.Of(cube.Name))));
    }

    private static string CubeOf(MemberKey key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return key is { Cube: not null, Dimension: not null, Name: not null }
            ? key.Cube
            : throw new CatalogException(
                CatalogFailure.Invalid, Problems.InvalidName("cube, dimension or member", "must not be null"));
    }

    private async Task<CubeCatalog> EditAsync(
        string cube, Func<CubeCatalog, CubeCatalog> edit, CancellationToken cancellationToken) =>
        (await ChangeAsync(
            current => current.Content.With(edit(current.Of(cube)).Content),
            cancellationToken).ConfigureAwait(false)).Of(cube);

    // Each attempt starts from what the store holds, so edits of different members by different processes are all kept.
    // A refresh need not wait: if one comes between the check and the swap, the outcome is that of a refresh just after
    // the edit.
    private async Task<CatalogState> ChangeAsync(
        Func<CatalogState, CatalogContent> change, CancellationToken cancellationToken)
    {
        await editing.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            for (int attempt = 0; attempt < MaxSaveAttempts; attempt++)
            {
                string? stored = await store.ReadAsync(cancellationToken).ConfigureAwait(false);
                CatalogState current = stored == state.Text
                    ? state
                    : Publish(new CatalogState(Engine, stored, store.Name));
                CatalogContent changed = change(current);
                if (ReferenceEquals(changed, current.Content))
                {
                    return current;
                }

                // Reading the text back proves that it can be read, and lets go of the caller's lists.
                var next = new CatalogState(Engine, CatalogFormat.Write(changed), store.Name);
                if (await store.TryReplaceAsync(stored, next.Text!, cancellationToken).ConfigureAwait(false))
                {
                    return Publish(next);
                }
            }

            throw new CatalogException(CatalogFailure.Conflict, Problems.ChangedMeanwhile("The catalog"));
        }
        finally
        {
            editing.Release();
        }
    }

    private CatalogState Publish(CatalogState next)
    {
        Engine.Redecorate(next.Decorate);
        return state = next;
    }
}
