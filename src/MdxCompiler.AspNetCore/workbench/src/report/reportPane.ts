import { EditorView } from '@codemirror/view';
import { api } from '../api/api';
import type { MemberEntry, Source } from '../api/types';
import { csharpState } from '../editor/csharp';
import { swapped, withDraft } from '../state/reports';
import type { Session } from '../state/session';
import { button, h, icon, iconButton, refill } from '../ui/dom';
import { Latest } from '../ui/latest';
import { openMenu } from '../ui/menu';
import { Tabs } from '../ui/tabs';
import { attempt, isAbort, messageOf } from '../ui/toasts';
import { GridMenus } from './gridMenus';
import { QueryEditor } from './queryEditor';
import { Results } from './results';
import { Shelves } from './shelves';

type View = 'report' | 'mdx' | 'code';

const settings = [
  ['totalRow', 'Total row'],
  ['totalColumn', 'Total column'],
  ['showEmptyRows', 'Empty rows'],
  ['showEmptyColumns', 'Empty columns'],
  ['nonEmptyCrossJoinRows', 'Only rows with facts'],
  ['nonEmptyCrossJoinColumns', 'Only columns with facts'],
] as const;

// Without it, Excel reads the file in the machine's legacy code page.
const byteOrderMark = '\uFEFF';

/** The live report: built from shelves or typed as MDX, with its result and its generated code. */
export class ReportPane {
  readonly element: HTMLElement;
  private readonly tools = h('div', { class: 'tools' });
  private readonly code = new EditorView({ state: csharpState('') });
  private readonly codePanel = h('div', { class: 'generated editor' }, this.code.dom);
  private readonly explaining = new Latest();
  private readonly tabs: Tabs<View>;
  private readonly shelves: Shelves;
  private readonly query: QueryEditor;
  private readonly results: Results;
  private isTyped = false;
  private reportMdx = '';

  constructor(private readonly session: Session, edit: (entry: MemberEntry) => unknown) {
    this.shelves = new Shelves(session);
    this.results = new Results(new GridMenus(session, edit));
    this.query = new QueryEditor(() => this.refresh(false), () => this.reportMdx);
    this.tabs = new Tabs<View>(
      'Report views',
      [{ id: 'report', label: 'Report', icon: 'table' }, { id: 'mdx', label: 'MDX', icon: 'terminal' }, { id: 'code', label: 'C#', icon: 'code' }],
      (view) => attempt(() => this.switchTo(view)));
    this.element = h('section', { class: 'report pane', 'aria-label': 'Report' },
      h('header', { class: 'pane-header' }, this.tabs.element, this.tools), this.shelves.element, this.query.element, this.results.element, this.codePanel);
    session.on(['report', 'draft'], () => this.refresh(true));
    attempt(() => this.refresh(false));
  }

  get isChanged(): boolean {
    return this.query.isChanged;
  }

  private get source(): Source {
    return this.isTyped ? { mdx: this.query.text } : { report: this.session.report };
  }

  insert(text: string): boolean {
    if (this.tabs.current === 'mdx') {
      this.query.insert(text);
    }

    return this.tabs.current === 'mdx';
  }

  private async switchTo(view: View): Promise<void> {
    this.isTyped = view === 'code' ? this.isTyped : view === 'mdx';
    if (view === 'mdx') {
      this.query.follow(this.reportMdx);
    }

    await this.refresh(false);
  }

  private async refresh(keepsPage: boolean): Promise<void> {
    const { current } = this.tabs;
    const { draft, report } = this.session;
    this.shelves.element.hidden = current !== 'report';
    this.query.element.hidden = current !== 'mdx';
    this.results.element.hidden = current === 'code';
    this.codePanel.hidden = current !== 'code';
    this.drawTools();

    const sources = draft && !this.isTyped ? [{ report: withDraft(report, draft) }, this.source] : [this.source];
    if (current === 'code') {
      await this.explain(sources[0] ?? this.source);
    } else {
      await this.results.run(sources, keepsPage);
      this.reportMdx = this.isTyped ? this.reportMdx : this.results.mdx;
    }
  }

  private async explain(source: Source): Promise<void> {
    const code = await api.explain(source, await this.explaining.next()).then(
      (explanation) => explanation.generatedCode,
      (failure: unknown) => (isAbort(failure) ? undefined : messageOf(failure).replace(/^/gm, '// ')));
    if (code !== undefined) {
      this.code.setState(csharpState(code));
    }
  }

  private drawTools(): void {
    const { session } = this;
    const isReport = this.tabs.current === 'report';
    const openSettings = (anchor: HTMLElement) => openMenu(anchor, settings.map(([key, label]) => ({
      label,
      icon: session.report[key] ? 'square-check' : 'square',
      isChecked: session.report[key] ?? false,
      run: () => session.change({ ...session.report, [key]: !session.report[key] }),
    })));
    refill(this.tools,
      isReport && iconButton('rotate-left', 'Undo', () => session.undo(), { 'aria-disabled': !session.canUndo }),
      isReport && iconButton('right-left', 'Swap rows and columns', () => session.change(swapped(session.report))),
      isReport && button({ class: 'quiet', 'data-key': 'totals', 'aria-haspopup': 'menu', 'aria-label': 'Totals' }, openSettings, icon('sliders'), h('span', {}, 'Totals')),
      this.tabs.current !== 'code' && button({ class: 'quiet', 'data-key': 'csv', 'aria-label': 'Download CSV' }, () => this.download(), icon('download'), h('span', {}, 'CSV')));
  }

  private async download(): Promise<void> {
    const href = URL.createObjectURL(new Blob([byteOrderMark, await api.csv(this.source)], { type: 'text/csv' }));
    h('a', { href, download: `${this.isTyped ? 'query' : this.session.report.name || this.session.cube.name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  }
}
