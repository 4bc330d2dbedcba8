import { api } from './api/api';
import type { Cube, ReportEntry } from './api/types';
import type { FormulaPane } from './formula/formulaPane';
import { measures } from './state/cube';
import type { Session } from './state/session';
import { askText, confirmLoss } from './ui/dialogs';
import { button, h, icon, refill } from './ui/dom';
import { openMenu, type MenuEntry } from './ui/menu';
import { toast } from './ui/toasts';

/** The top bar: which cube and report are open, and saving. The address follows it, so a report can be bookmarked. */
export class Header {
  readonly element = h('header', { class: 'top' });

  constructor(private readonly session: Session, private readonly cubes: Cube[], private readonly formulas: FormulaPane) {
    session.on(['report'], () => this.draw());
    this.draw();
  }

  private draw(): void {
    const { cube, report, saved, canEdit, isChanged } = this.session;
    const name = report.name || 'New report';
    const chooser = (key: string, iconName: string, label: string, entries: () => MenuEntry[]) =>
      button({ class: 'quiet crumb', 'data-key': key, 'aria-label': `${key}: ${label}`, 'aria-haspopup': 'menu' }, (anchor) => openMenu(anchor, entries()),
        icon(iconName), h('span', {}, label), icon('chevron-down'));
    document.title = `${name} · ${cube.name} · MDX workbench`;
    history.replaceState(null, '', addressOf(cube, saved));
    refill(this.element,
      h('h1', {}, h('img', { src: new URL('icon.svg', import.meta.url).href, alt: '' }), h('span', {}, 'MDX workbench')),
      chooser('Cube', 'cube', cube.name, () => this.cubes.map((other) => ({ label: other.name, icon: 'cube', run: () => location.assign(addressOf(other)) }))),
      h('span', { class: 'slash', 'aria-hidden': true }, '/'),
      chooser('Report', 'table', name, () => this.reportMenu()),
      isChanged && h('span', { class: 'badge unsaved' }, 'Unsaved'),
      h('span', { class: 'end' }),
      !canEdit && h('span', { class: 'badge' }, icon('lock'), 'Read-only'),
      button({ 'data-key': 'define', 'aria-label': 'New measure' }, () => this.formulas.define(measures), icon('plus'), h('span', { class: 'wide' }, 'New measure')),
      canEdit && button({ class: 'primary', 'data-key': 'save', 'aria-label': 'Save report' }, () => this.save(),
        icon('floppy-disk'), h('span', { class: 'wide' }, 'Save report')));
  }

  private reportMenu(): MenuEntry[] {
    const { savedReports, saved, canEdit } = this.session;
    const editable = canEdit ? saved : undefined;
    return [
      { label: 'New report', icon: 'plus', run: () => this.open() },
      editable && { label: 'Save as…', icon: 'copy', run: () => this.saveAs('Save as a new report') },
      editable && { label: 'Rename…', icon: 'pen', run: () => this.saveAs('Rename the report', editable) },
      editable && { label: 'Delete…', icon: 'trash-can', run: () => this.delete(editable) },
      savedReports.length > 0 && 'Saved reports',
      ...savedReports.map(({ definition: { name }, errors }) => ({ label: name, icon: errors.length > 0 ? 'triangle-exclamation' : 'table', run: () => this.open(name) })),
    ];
  }

  private async open(name?: string): Promise<void> {
    const { session } = this;
    if ((!session.isChanged || await confirmLoss('Discard your changes?', 'This report has not been saved.', 'Discard')) && await this.formulas.leaveReport()) {
      await session.reloadCatalog();
      session.open(session.savedReport(name ?? null));
    }
  }

  private async save(): Promise<void> {
    const { report, saved } = this.session;
    if (saved) {
      await this.session.save(report, saved);
      toast(`Saved ${report.name}.`);
    } else {
      await this.saveAs('Save the report');
    }
  }

  private async saveAs(title: string, replaces?: ReportEntry): Promise<void> {
    const name = await askText({ title, label: 'Report name', action: 'Save', value: this.session.report.name });
    if (name !== undefined) {
      await this.session.save({ ...this.session.report, name }, replaces);
      toast(`Saved ${name}.`);
    }
  }

  private async delete(saved: ReportEntry): Promise<void> {
    const { name } = saved.definition;
    if (await confirmLoss(`Delete ${name}?`, 'Its report-specific members go with it.', 'Delete') && await this.formulas.leaveReport()) {
      await api.deleteReport(saved);
      await this.session.reloadCatalog();
      this.session.open();
      toast(`Deleted ${name}.`);
    }
  }
}

const addressOf = (cube: Cube, report?: ReportEntry) => `?${new URLSearchParams({ cube: cube.name, ...(report && { report: report.definition.name }) }).toString()}`;
