import { api } from '../api/api';
import { Refusal } from '../api/http';
import type { Axis, Source, Table } from '../api/types';
import { button, counted, fill, h, icon, iconButton, refill, type Child } from '../ui/dom';
import { Latest } from '../ui/latest';
import { isAbort, messageOf } from '../ui/toasts';
import { Grid, type GridActions } from './grid';

// The browser holds one page, so a result of millions of cells is as light as a small one.
const pageSizes = { rows: 100, columns: 50 };
type Direction = keyof typeof pageSizes;

/** Runs a query or a report, and shows a page of its result with the means to turn it. */
export class Results {
  readonly element: HTMLElement;
  /** The MDX behind what is shown. */
  mdx = '';
  private readonly notice = h('div', { class: 'notice', role: 'alert', hidden: true });
  private readonly warnings = h('ul', { class: 'warnings', 'aria-label': 'Warnings', 'aria-live': 'polite', tabindex: 0, hidden: true });
  private readonly status = h('footer', { class: 'status' });
  private readonly latest = new Latest();
  private readonly grid: Grid;
  private offsets = { rows: 0, columns: 0 };
  private sources: Source[] = [];

  constructor(actions: GridActions) {
    this.grid = new Grid(actions);
    const running = h('div', { class: 'running' }, 'Running…', button({}, () => this.cancel(), 'Stop'));
    this.element = h('div', { class: 'results' }, this.warnings, this.notice, this.grid.element, running, this.status);
  }

  /** Shows the first of the sources that the server does not refuse. The page stays, if the new result still has it. */
  async run(sources: Source[], keepsPage: boolean): Promise<void> {
    this.sources = sources;
    this.offsets = keepsPage ? this.offsets : { rows: 0, columns: 0 };
    const signal = await this.latest.next();
    this.element.ariaBusy = 'true';
    try {
      const table = await this.fetch(sources, signal);
      signal.throwIfAborted();
      if ([table.rows, table.columns].some((axis) => axis.offset > 0 && axis.positions.length === 0)) {
        await this.run(sources, false);
      } else {
        this.show(table);
      }
    } catch (failure) {
      if (!isAbort(failure)) {
        this.tell('failed', icon('circle-exclamation'), h('h3', {}, 'This cannot be shown'), h('p', {}, messageOf(failure)), this.retry());
      }
    }
  }

  private async fetch([source = { mdx: '' }, ...fallbacks]: Source[], signal: AbortSignal): Promise<Table> {
    const { rows, columns } = this.offsets;
    try {
      return await api.table(source, { offset: rows, limit: pageSizes.rows }, { offset: columns, limit: pageSizes.columns }, signal);
    } catch (failure) {
      if (fallbacks.length > 0 && failure instanceof Refusal && failure.status === 400) {
        return this.fetch(fallbacks, signal);
      }

      throw failure;
    }
  }

  private show(table: Table): void {
    const { rows, columns, ms } = table;
    this.mdx = table.mdx;
    if (rows.count === 0 || columns.count === 0) {
      this.tell('', icon('inbox'), h('h3', {}, 'No data'), h('p', {}, 'Nothing has a value for these members and filters.'));
      // A warning often says why there is no data.
      this.warn(table.warnings);
      return;
    }

    this.element.ariaBusy = null;
    this.notice.hidden = true;
    this.grid.element.hidden = false;
    this.grid.show(table);
    this.warn(table.warnings);
    const size = `${counted(rows.count - rows.totals, 'row')} × ${counted(columns.count - columns.totals, 'column')}`;
    refill(this.status, h('span', { role: 'status' }, `${size} in ${ms.toFixed(ms < 10 ? 1 : 0)} ms`), this.pager('columns', columns), this.pager('rows', rows));
  }

  private tell(className: string, ...content: Child[]): void {
    this.element.ariaBusy = null;
    this.notice.className = `notice ${className}`;
    this.notice.hidden = false;
    this.grid.element.hidden = true;
    fill(this.notice, ...content);
    fill(this.status);
    this.warn();
  }

  // The first line of a warning is its message, and any others point at its place in the text.
  private warn(warnings: string[] = []): void {
    this.warnings.hidden = warnings.length === 0;
    fill(this.warnings, ...warnings.map((warning) => {
      const [message, ...place] = warning.split('\n');
      return h('li', {}, icon('triangle-exclamation'), h('div', {}, message, place.length > 0 && h('pre', {}, place.join('\n'))));
    }));
  }

  // Aborting the request is what stops the query on the server.
  private cancel(): void {
    this.latest.abort();
    this.tell('', icon('circle-stop'), h('h3', {}, 'Stopped'), this.retry());
  }

  private retry(): HTMLElement {
    return button({}, () => this.run(this.sources, true), 'Run again');
  }

  private pager(direction: Direction, { count, offset, positions }: Axis): Child {
    const size = pageSizes[direction];
    const last = Math.floor((count - 1) / size) * size;
    const turn = (name: string, label: string, to: number) => iconButton(name, `${label} ${direction}`, async () => {
      if (to !== offset) {
        this.offsets[direction] = to;
        await this.run(this.sources, true);
        this.grid.element.scrollTo(direction === 'rows' ? { top: 0 } : { left: 0 });
      }
    }, { 'aria-disabled': to === offset });
    return count > size && h('span', { class: 'pager' },
      `${direction} ${(offset + 1).toLocaleString('en')}–${(offset + positions.length).toLocaleString('en')}`,
      turn('angles-left', 'First', 0),
      turn('angle-left', 'Previous', Math.max(0, offset - size)),
      turn('angle-right', 'Next', Math.min(last, offset + size)),
      turn('angles-right', 'Last', last));
  }
}
