import { api } from '../api/api';
import type { Cube, Member, MemberEntry, MemberFormula, Report, ReportEntry } from '../api/types';
import { attempt } from '../ui/toasts';
import { measures, quote, uniqueNameOf } from './cube';
import { starterReport } from './reports';

type Topic = 'members' | 'report' | 'draft';

const starterMeasureCount = 3;
const maxMeasures = 1000;
const groupAnnotation = /^\s*--\s*annotations\.group\s*=(.*)$/im;

/** One cube, its catalog, and the report that the user is working on. */
export class Session {
  storedMeasures: Member[] = [];
  savedReports: ReportEntry[] = [];
  report: Report;
  /** The measure in the formula editor, while it is valid and unsaved. */
  draft?: MemberFormula;

  private readonly listeners: [Topic, () => unknown][] = [];
  private sharedMembers: MemberEntry[] = [];
  private ownMembers: MemberEntry[] = [];
  private history: Report[] = [];
  private baseline: Report;
  private opened?: ReportEntry;

  private constructor(readonly cube: Cube, readonly canEdit: boolean) {
    this.report = this.baseline = starterReport(cube, []);
  }

  static async start(cube: Cube, canEdit: boolean, reportName: string | null): Promise<Session> {
    const session = new Session(cube, canEdit);
    const [{ members }] = await Promise.all([api.members(cube.name, quote(measures), 0, undefined, maxMeasures), session.reloadCatalog()]);
    session.storedMeasures = members.filter((member) => !member.isCalculated);
    session.open(session.savedReport(reportName));
    return session;
  }

  /** The shared members, and those of the report. */
  get members(): MemberEntry[] {
    return [...this.sharedMembers, ...this.ownMembers];
  }

  /** What saving would replace. Drilling across or through leads to a report without a name, which is a new one. */
  get saved(): ReportEntry | undefined {
    return this.opened?.definition.name === this.report.name ? this.opened : undefined;
  }

  get isChanged(): boolean {
    return this.report !== this.baseline;
  }

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  on(topics: Topic[], listener: () => unknown): void {
    this.listeners.push(...topics.map((topic): [Topic, () => unknown] => [topic, listener]));
  }

  savedReport(name: string | null): ReportEntry | undefined {
    return this.savedReports.find((entry) => entry.definition.name === name);
  }

  /** Opens a saved report, or starts a new one. */
  open(entry?: ReportEntry): void {
    this.opened = entry;
    this.history = [];
    this.baseline = entry?.definition ?? starterReport(this.cube, this.storedMeasures.slice(0, starterMeasureCount).map((measure) => measure.uniqueName));
    this.show(this.baseline);
  }

  change(report: Report): void {
    if (report !== this.report) {
      this.history.push(this.report);
      this.show(report);
    }
  }

  undo(): void {
    this.show(this.history.pop() ?? this.report);
  }

  setDraft(draft?: MemberFormula): void {
    if (JSON.stringify(draft) !== JSON.stringify(this.draft)) {
      this.draft = draft;
      this.emit('draft');
    }
  }

  /** Saves the report in place of the saved one, or as a new one. */
  async save(report: Report, replaces: ReportEntry | undefined): Promise<void> {
    this.opened = await (replaces ? api.updateReport(replaces, report) : api.addReport(report));
    this.history = this.history.map((earlier) => (earlier.name === this.report.name ? { ...earlier, name: report.name } : earlier));
    this.show(this.baseline = report);
    await this.reloadCatalog();
  }

  /**
   * Runs an edit of the catalog that may rewrite saved reports, and makes the same change to the open one.
   * The open report takes its new version only if it was up to date before, so no one else's change is saved over.
   */
  async editCatalog(edit: () => Promise<unknown>, rewrite: (report: Report) => Report): Promise<void> {
    const { opened, isChanged } = this;
    const wasCurrent = opened !== undefined && (await api.reports(this.cube.name)).reports.some((entry) => entry.version === opened.version);
    await edit();
    this.history = this.history.map(rewrite);
    this.report = rewrite(this.report);
    this.baseline = isChanged ? this.baseline : this.report;
    await this.reloadCatalog();
    this.opened = wasCurrent ? this.savedReport(opened.definition.name) : opened;
    this.show(this.report);
  }

  async reloadCatalog(): Promise<void> {
    const [{ members }, { reports }] = await Promise.all([api.calculatedMembers(this.cube.name), api.reports(this.cube.name)]);
    this.sharedMembers = members.filter((member) => member.kind !== 'ReportSpecific');
    this.savedReports = reports;
    this.emit('members');
  }

  private show(report: Report): void {
    this.report = report;
    const { members } = report;
    if (members.length > 0 || this.ownMembers.length > 0) {
      this.ownMembers = members.map((definition) => this.ownMembers.find((entry) => entry.definition === definition) ?? entryOf(definition));
      attempt(() => this.checkOwnMembers());
    }

    this.emit('report');
  }

  // The report may never have been saved, so the catalog cannot say which of its members are invalid.
  private async checkOwnMembers(): Promise<void> {
    const { members, cube } = this.report;
    for (const entry of this.ownMembers) {
      const { name, dimension, formula } = entry.definition;
      const { diagnostics } = await api.check({ text: formula, formula: { cube, dimension, name, otherMembers: members } });
      const wasValid = entry.errors.length === 0;
      entry.errors = diagnostics.filter((finding) => finding.severity === 'Error');
      if (wasValid !== (entry.errors.length === 0)) {
        this.emit('members');
      }
    }
  }

  private emit(topic: Topic): void {
    this.listeners.filter(([wanted]) => wanted === topic).forEach(([, listener]) => attempt(listener));
  }
}

function entryOf(definition: MemberFormula): MemberEntry {
  const group = groupAnnotation.exec(definition.formula)?.[1]?.trim();
  return { kind: 'ReportSpecific', uniqueName: uniqueNameOf(definition), definition, annotations: { group }, version: '', errors: [] };
}
