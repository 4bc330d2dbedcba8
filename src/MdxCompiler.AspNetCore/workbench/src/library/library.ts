import type { Hierarchy, Level, MemberEntry, MemberKind } from '../api/types';
import { hierarchiesOf, iconOf, measures } from '../state/cube';
import { excluding, including, shows } from '../state/reports';
import type { Session } from '../state/session';
import { h, icon, onKeys } from '../ui/dom';
import { toast } from '../ui/toasts';
import { Tree, type TreeNode } from '../ui/tree';
import { folder, Nodes } from './nodes';

export interface LibraryTargets {
  /** Puts text into the editor that is open, and says whether one is. */
  insert: (text: string) => boolean;
  edit: (entry: MemberEntry) => unknown;
  define: (dimension: string, kind: MemberKind) => unknown;
}

/** The cube's measures, dimensions and members. Choosing one puts its name into the open editor, or else into the report. */
export class Library {
  readonly element: HTMLElement;
  private readonly search = h('input', { type: 'search', placeholder: 'Find a measure or level', 'aria-label': 'Find a measure or level' });
  private readonly tree = new Tree('Measures and dimensions');
  private readonly nodes: Nodes;

  constructor(private readonly session: Session, private readonly targets: LibraryTargets) {
    this.nodes = new Nodes(session, (uniqueName, label, entry) => this.behaviourOf(uniqueName, label, entry));
    this.element = h('nav', { class: 'library pane', 'aria-label': 'Cube' }, h('div', { class: 'search' }, icon('magnifying-glass'), this.search), this.tree.element);
    this.search.addEventListener('input', () => this.draw());
    onKeys(this.search, { ArrowDown: () => this.tree.focus() });

    let drawnMembers = session.report.members;
    session.on(['members'], () => this.draw());
    session.on(['report'], () => {
      if (drawnMembers !== session.report.members) {
        drawnMembers = session.report.members;
        this.draw();
      }
    });
    this.draw();
  }

  private draw(): void {
    const text = this.search.value.trim();
    const all = hierarchiesOf(this.session.cube);
    const found = text === '' ? undefined : all.map((hierarchy) => ({ hierarchy, nodes: this.nodes.known(hierarchy, text) })).filter(({ nodes }) => nodes.length > 0);
    this.tree.show(found?.map(({ hierarchy, nodes }) => folder(hierarchy.name, nodes)) ?? all.map((hierarchy) => this.rootOf(hierarchy)));
  }

  private rootOf(hierarchy: Hierarchy): TreeNode {
    const root = { id: hierarchy.uniqueName, label: hierarchy.name, icon: iconOf(this.session.cube, hierarchy), className: 'root' };
    if (hierarchy.name === measures) {
      return { ...root, startsOpen: true, children: () => this.nodes.measures((kind) => this.defining(measures, kind, 'measure')) };
    }

    const kind = this.session.canEdit ? 'UserDefined' : 'ReportSpecific';
    return {
      ...root,
      actions: [{ label: `Insert ${hierarchy.uniqueName}`, icon: 'i-cursor', run: () => this.insert(hierarchy.uniqueName) }],
      children: () => this.nodes.hierarchy(hierarchy, this.defining(hierarchy.name, kind, `member of ${hierarchy.name}`), (level) => this.propertiesOf(hierarchy, level)),
    };
  }

  private defining(dimension: string, kind: MemberKind, noun: string): Partial<TreeNode> {
    const label = kind === 'ReportSpecific' ? `New report-specific ${noun}` : `New calculated ${noun}`;
    const isAllowed = kind === 'ReportSpecific' || (kind === 'UserDefined' && this.session.canEdit);
    return isAllowed ? { actions: [{ label, icon: 'plus', run: () => this.targets.define(dimension, kind) }] } : {};
  }

  private propertiesOf(hierarchy: Hierarchy, level: Level): Partial<TreeNode> {
    const nodes = level.properties.map((name) => {
      const text = `${hierarchy.uniqueName}.CurrentMember.Get('${name.replaceAll("'", "''")}')`;
      return { id: name, label: name, icon: 'tag', tooltip: text, activate: () => this.insert(text) };
    });
    return nodes.length > 0 ? { children: () => nodes } : {};
  }

  private behaviourOf(uniqueName: string, label: string, entry?: MemberEntry): Partial<TreeNode> {
    const isEditable = entry?.kind === 'ReportSpecific' || (entry?.kind === 'UserDefined' && this.session.canEdit);
    const formula = entry && { label: `${isEditable ? 'Edit' : 'Show the formula of'} ${label}`, icon: isEditable ? 'pen' : 'eye', run: () => this.targets.edit(entry) };
    return {
      activate: () => this.targets.insert(uniqueName) || this.toggle(uniqueName, label),
      actions: [...(formula ? [formula] : []), { label: `Show or hide ${label} in the report`, icon: 'table', run: () => this.toggle(uniqueName, label) }],
    };
  }

  private toggle(uniqueName: string, label: string): void {
    const { cube, report } = this.session;
    const isShown = shows(report, uniqueName);
    this.session.change(isShown ? excluding(report, uniqueName) : including(cube, report, uniqueName));
    toast(isShown ? `Removed ${label} from the report.` : `Added ${label} to the report.`);
  }

  private insert(text: string): void {
    if (!this.targets.insert(text)) {
      toast('Open a formula or the MDX tab to insert this.');
    }
  }
}
