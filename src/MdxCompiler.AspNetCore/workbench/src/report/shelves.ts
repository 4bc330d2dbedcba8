import type { Hierarchy, Selection } from '../api/types';
import { hierarchyOf, iconOf, lastNameOf, levelsOf, measures } from '../state/cube';
import { hierarchiesFor, moved, shelves, withMembers, withSelection, type Shelf } from '../state/reports';
import type { Session } from '../state/session';
import { button, h, icon, iconButton, refill } from '../ui/dom';
import { openMenu, type MenuEntry } from '../ui/menu';
import { pickMembers } from './memberPicker';

const looks: Record<Shelf, { label: string; icon: string }> = {
  columns: { label: 'Columns', icon: 'table-columns' },
  rows: { label: 'Rows', icon: 'bars' },
  pages: { label: 'Pages', icon: 'filter' },
};

const namesInSummary = 2;

/** What is on the report's columns, rows and pages: a chip for each hierarchy. */
export class Shelves {
  readonly element = h('div', { class: 'shelves' });

  constructor(private readonly session: Session) {
    session.on(['report'], () => this.draw());
    this.draw();
  }

  private draw(): void {
    refill(this.element, ...shelves.map((shelf) => h('div', { class: 'shelf', role: 'group', 'aria-label': looks[shelf].label },
      h('span', { class: 'shelf-label' }, icon(looks[shelf].icon), looks[shelf].label),
      h('div', { class: 'chips' },
        ...this.session.report[shelf].map((selection) => this.chip(shelf, selection)),
        iconButton('plus', `Add to ${shelf}`, (anchor) => openMenu(anchor, this.additions(shelf)), { 'aria-haspopup': 'menu', class: 'add square' })))));
  }

  private chip(shelf: Shelf, selection: Selection): HTMLElement {
    const hierarchy = hierarchyOf(this.session.cube, selection);
    const name = hierarchy?.name ?? 'Set';
    const names = selection.members.map((member) => lastNameOf(member) ?? 'custom set');
    const rest = names.length - namesInSummary;
    const openChoices = (anchor: HTMLElement) => openMenu(anchor, this.choices(shelf, selection));
    return h('span', { class: name === measures ? 'chip measures' : 'chip' },
      button({ 'data-key': `${shelf} ${name}`, title: selection.members.join('\n') }, (anchor) => (hierarchy ? this.pick(hierarchy, selection) : openChoices(anchor)),
        h('b', {}, name), h('span', {}, names.slice(0, namesInSummary).join(', ')), rest > 0 && h('small', {}, `+${rest}`)),
      iconButton('ellipsis-vertical', `Move or remove ${name}`, openChoices, { 'aria-haspopup': 'menu', class: '' }));
  }

  private choices(shelf: Shelf, selection: Selection): MenuEntry[] {
    const { session, session: { report } } = this;
    const others = report[shelf].filter((other) => other !== selection);
    const hierarchy = hierarchyOf(session.cube, selection);
    const fits = (other: Shelf) => !hierarchy || hierarchiesFor(session.cube, withMembers(report, selection, []), other).includes(hierarchy);
    return [
      report[shelf][0] !== selection && { label: 'Move to the front', icon: 'arrow-left', run: () => session.change({ ...report, [shelf]: [selection, ...others] }) },
      ...shelves.map((other) => other !== shelf && fits(other) && { label: `Move to ${other}`, icon: looks[other].icon, run: () => session.change(moved(report, selection, other)) }),
      { label: 'Remove', icon: 'xmark', run: () => session.change(withMembers(report, selection, [])) },
    ];
  }

  private additions(shelf: Shelf): MenuEntry[] {
    const { cube, report } = this.session;
    return hierarchiesFor(cube, report, shelf).map((hierarchy) => ({ label: hierarchy.name, icon: iconOf(cube, hierarchy), run: () => this.add(shelf, hierarchy) }));
  }

  // An axis can start from the top level; a filter and the measures have no such default.
  private async add(shelf: Shelf, hierarchy: Hierarchy): Promise<void> {
    const top = shelf === 'pages' || hierarchy.name === measures ? undefined : levelsOf(hierarchy)[0];
    const members = top ? [top.uniqueName] : await pickMembers(this.session, hierarchy, []);
    if (members?.length) {
      this.session.change(withSelection(this.session.report, shelf, { members }));
    }
  }

  private async pick(hierarchy: Hierarchy, selection: Selection): Promise<void> {
    const members = await pickMembers(this.session, hierarchy, selection.members);
    if (members) {
      this.session.change(withMembers(this.session.report, selection, members));
    }
  }
}
