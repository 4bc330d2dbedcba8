import type { Axis, Cell, Heading, Table } from '../api/types';
import { isMeasure, lastNameOf } from '../state/cube';
import { classes, fill, h, icon, onKeys, type Action } from '../ui/dom';
import { attempt } from '../ui/toasts';
import { richCell } from './richCell';

export interface GridActions {
  /** The user chose a heading; `position` holds it and those outside it. */
  heading: (anchor: HTMLElement, position: Heading[], isTotal: boolean) => unknown;
  cell: (anchor: HTMLElement, members: Heading[]) => unknown;
  toggle: (heading: Heading) => unknown;
  isDraft: (heading: Heading) => boolean;
}

const rowsPerKeyPage = 10;

/** One page of a result as an ARIA grid: one tab stop, the arrow keys, and Enter for the menu of a cell. */
export class Grid {
  readonly element = h('div', { class: 'grid' });
  private table = h('table');
  private cursor = { row: 0, column: 0 };

  constructor(private readonly actions: GridActions) {
    onKeys(this.element, {
      ArrowDown: () => this.move(1, 0),
      ArrowUp: () => this.move(-1, 0),
      ArrowRight: () => this.move(0, 1),
      ArrowLeft: () => this.move(0, -1),
      PageDown: () => this.move(rowsPerKeyPage, 0),
      PageUp: () => this.move(-rowsPerKeyPage, 0),
      Home: () => this.move(0, -Infinity),
      End: () => this.move(0, Infinity),
    });
  }

  show({ columns, rows, cells }: Table): void {
    const hadFocus = this.element.contains(document.activeElement);
    const bands = Array.from({ length: Math.max(1, columns.hierarchies.length) }, (_, band) => band);
    const topDepths = rows.hierarchies.map((_, band) =>
      Math.min(...rows.positions.flatMap((position) => (position[band]?.isCalculated === false ? [position[band].depth] : []))));
    const body = rows.positions.map((position, row) => h('tr', { class: classes(isTotal(rows, row) && 'total') },
      ...position.map((heading, band) => this.rowHeading(rows, row, band, heading.isCalculated ? 0 : heading.depth - (topDepths[band] ?? 0))),
      ...(cells[row] ?? []).map((cell, column) => this.cell(cell, [...position, ...columns.positions[column] ?? []], isTotal(columns, column)))));
    const head = bands.map((band) => h('tr', {},
      ...rows.hierarchies.map((name) => h('th', { class: 'corner', scope: 'col' }, band === bands.length - 1 && lastNameOf(name))),
      ...columns.positions.map((_, column) => this.columnHeading(columns, column, band, cells))));
    this.table = h('table', { role: 'grid', 'aria-label': 'Result' }, h('thead', {}, ...head), h('tbody', {}, ...body));
    this.table.style.setProperty('--columns', String(columns.positions.length));
    this.table.addEventListener('focusin', ({ target }) => this.follow(target));
    fill(this.element, this.table);
    this.move(0, 0, hadFocus);
  }

  private rowHeading(rows: Axis, row: number, band: number, indent: number): HTMLElement {
    const element = this.heading(rows, row, band, 'row');
    element.classList.toggle('repeated', repeats(rows, row, band));
    element.style.setProperty('--depth', String(indent));
    return element;
  }

  private columnHeading(columns: Axis, column: number, band: number, cells: Cell[][]): HTMLElement | undefined {
    if (repeats(columns, column, band)) {
      return undefined;
    }

    const element = this.heading(columns, column, band, 'col');
    while (repeats(columns, column + element.colSpan, band)) {
      element.colSpan++;
    }

    const holdsText = cells.some((row) => row[column]?.text && row[column].number === undefined);
    element.classList.add(element.colSpan > 1 ? 'spanning' : holdsText ? 'text' : 'number');
    return element;
  }

  private heading(axis: Axis, index: number, band: number, scope: 'row' | 'col'): HTMLTableCellElement {
    const position = axis.positions[index]?.slice(0, band + 1) ?? [];
    const heading = position.at(-1);
    if (!heading) {
      return h('th', { scope }, 'Value');
    }

    const [total, drills] = [isTotal(axis, index), heading.drills];
    const opens = drills !== undefined && !total && (isMeasure(heading.uniqueName) ? drills.isExpanded : drills.canDrillInto);
    const twisty = h('span', { class: 'twisty' }, opens && icon(drills.isExpanded ? 'chevron-down' : 'chevron-right'));
    const element = h(
      'th',
      {
        scope,
        role: scope === 'row' ? 'rowheader' : 'columnheader',
        class: classes(total && 'total', this.actions.isDraft(heading) && 'draft'),
        title: total ? undefined : heading.uniqueName,
        'aria-expanded': opens ? drills.isExpanded : undefined,
      },
      (opens || scope === 'row') && twisty,
      heading.caption);
    if (opens) {
      const toggle = () => this.actions.toggle(heading);
      onKeys(element, { ' ': toggle });
      twisty.addEventListener('click', (event) => {
        event.stopPropagation();
        attempt(toggle);
      });
    }

    return choosable(element, () => this.actions.heading(element, position, total));
  }

  private cell({ text, number, html, error }: Cell, members: Heading[], total: boolean): HTMLElement {
    const kind = error !== undefined ? 'failed' : number !== undefined ? 'number' : 'text';
    const element = h('td', { role: 'gridcell', class: classes(kind, total && 'total', members.some(this.actions.isDraft) && 'draft'), title: error },
      error !== undefined ? '#ERROR' : html !== undefined ? richCell(html) : text);
    return choosable(element, () => this.actions.cell(element, members));
  }

  private follow(target: EventTarget | null): void {
    if (target instanceof HTMLTableCellElement && target.parentElement instanceof HTMLTableRowElement) {
      this.cursor = { row: target.parentElement.rowIndex, column: target.cellIndex };
    }
  }

  private move(down: number, across: number, takesFocus = true): void {
    const clamp = (index: number, count: number) => Math.max(0, Math.min(index, count - 1));
    const row = this.table.rows[clamp(this.cursor.row + down, this.table.rows.length)];
    const cell = row?.cells[clamp(this.cursor.column + across, row.cells.length)];
    this.table.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    cell?.setAttribute('tabindex', '0');
    if (takesFocus) {
      cell?.focus();
    }
  }
}

function choosable(element: HTMLTableCellElement, choose: Action): HTMLTableCellElement {
  const isLink = (target: EventTarget | null) => target instanceof Element && target.closest('a') !== null;
  element.tabIndex = -1;
  element.addEventListener('click', ({ target }) => isLink(target) || attempt(choose));
  element.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && !isLink(event.target)) {
      event.preventDefault();
      attempt(choose);
    }
  });
  return element;
}

const isTotal = (axis: Axis, index: number) => axis.offset + index >= axis.count - axis.totals;

/** Whether a heading and those outside it are the same as in the position before. The innermost is always shown. */
function repeats({ positions, hierarchies }: Axis, index: number, band: number): boolean {
  const [position, previous] = [positions[index], positions[index - 1]];
  return band < hierarchies.length - 1 && position !== undefined && previous !== undefined
    && position.slice(0, band + 1).every((heading, outer) => heading.uniqueName === previous[outer]?.uniqueName);
}
