// The parts of a hierarchy as tree nodes, for both the library and the member picker.
import { api } from '../api/api';
import type { Hierarchy, Level, Member, MemberEntry, MemberKind } from '../api/types';
import { levelsOf, measures } from '../state/cube';
import type { Session } from '../state/session';
import type { TreeNode } from '../ui/tree';

/** Adds what the node of a unique name does. */
export type Behaviour = (uniqueName: string, label: string, entry?: MemberEntry) => Partial<TreeNode>;

export const kindNames: Record<MemberKind, string> = { Predefined: 'Predefined', UserDefined: 'User-defined', ReportSpecific: 'Report-specific' };

export class Nodes {
  constructor(private readonly session: Session, private readonly behaviour: Behaviour) {}

  /** A folder for each kind of measure. */
  measures(extend: (kind: MemberKind) => Partial<TreeNode> = () => ({})): TreeNode[] {
    return (Object.keys(kindNames) as MemberKind[]).map((kind) => {
      const stored = kind === 'Predefined' ? this.session.storedMeasures.map((measure) => this.measure(measure)) : [];
      const children = [...stored, ...this.grouped(this.calculatedIn(measures).filter((entry) => entry.kind === kind))];
      return { ...folder(kindNames[kind], children), ...extend(kind) };
    });
  }

  /** Levels, then calculated members, then the stored members from the top. */
  async hierarchy(hierarchy: Hierarchy, extendCalculated: Partial<TreeNode> = {}, extendLevel: (level: Level) => Partial<TreeNode> = () => ({})): Promise<TreeNode[]> {
    const calculated = this.grouped(this.calculatedIn(hierarchy.name));
    return [
      folder('Levels', levelsOf(hierarchy).map((level) => ({ ...this.level(level), ...extendLevel(level) }))),
      ...(calculated.length > 0 || extendCalculated.actions ? [{ ...folder('Calculated members', calculated), ...extendCalculated }] : []),
      folder('Members', (await this.page(hierarchy.uniqueName)).map((node, _, all) => ({ ...node, startsOpen: all.length === 1 }))),
    ];
  }

  /** Whatever in a hierarchy has the text in its name, without asking the server. */
  known(hierarchy: Hierarchy, text: string): TreeNode[] {
    const own = hierarchy.name === measures ? this.session.storedMeasures.map((measure) => this.measure(measure)) : levelsOf(hierarchy).map((level) => this.level(level));
    return [...own, ...this.calculatedIn(hierarchy.name).map((entry) => this.calculated(entry))].filter((node) => node.label.toLowerCase().includes(text.toLowerCase()));
  }

  /** The stored members with the text in their name, level by level. */
  async search(hierarchy: Hierarchy, text: string): Promise<TreeNode[]> {
    const levels = hierarchy.name === measures ? [] : levelsOf(hierarchy);
    const found = await Promise.all(levels.map(async (level) => ({ level, nodes: await this.page(level.uniqueName, 0, text) })));
    return found.filter(({ nodes }) => nodes.length > 0).map(({ level, nodes }) => folder(level.caption, nodes));
  }

  private calculatedIn(dimension: string): MemberEntry[] {
    return this.session.members.filter((entry) => entry.definition.dimension.toLowerCase() === dimension.toLowerCase());
  }

  private grouped(entries: MemberEntry[]): TreeNode[] {
    const inGroup = (group?: string) => entries.filter((entry) => entry.annotations.group === group).map((entry) => this.calculated(entry));
    const groups = [...new Set(entries.flatMap((entry) => entry.annotations.group ?? []))].sort();
    return [...inGroup(undefined), ...groups.map((group) => ({ id: `group ${group}`, label: group, icon: 'folder', startsOpen: true, children: () => inGroup(group) }))];
  }

  private named(uniqueName: string, label: string, look: Partial<TreeNode>, entry?: MemberEntry): TreeNode {
    return { id: uniqueName, label, tooltip: uniqueName, ...look, ...this.behaviour(uniqueName, label, entry) };
  }

  private measure({ uniqueName, caption }: Member): TreeNode {
    return this.named(uniqueName, caption, { icon: 'hashtag', className: 'measure' });
  }

  private level({ uniqueName, caption, memberCount }: Level): TreeNode {
    return this.named(uniqueName, caption, { icon: 'layer-group', className: 'level', detail: memberCount.toLocaleString('en') });
  }

  private calculated(entry: MemberEntry): TreeNode {
    const { name, dimension } = entry.definition;
    const detail = dimension === measures || entry.kind === 'Predefined' ? undefined : kindNames[entry.kind].toLowerCase();
    return this.named(entry.uniqueName, name, { icon: 'square-root-variable', className: 'calculated', detail, problem: entry.errors[0]?.message }, entry);
  }

  private async page(parent: string, offset = 0, search?: string): Promise<TreeNode[]> {
    const { count, members } = await api.members(this.session.cube.name, parent, offset, search);
    const end = offset + members.length;
    const nodes = members.filter((member) => !member.isCalculated).map(({ uniqueName, caption, childCount }) =>
      this.named(uniqueName, caption, { children: childCount > 0 ? () => this.page(uniqueName) : undefined }));
    const more = { id: 'more', label: 'Show more', className: 'link', detail: `${(count - end).toLocaleString('en')} left`, more: () => this.page(parent, end, search) };
    return end < count ? [...nodes, more] : nodes;
  }
}

export function folder(label: string, children: TreeNode[]): TreeNode {
  return { id: label, label, className: 'folder', startsOpen: true, children: () => (children.length > 0 ? children : [{ id: 'none', label: 'None yet', className: 'note' }]) };
}
