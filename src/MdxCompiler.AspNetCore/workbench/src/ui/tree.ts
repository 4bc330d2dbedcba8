import { classes, fill, h, icon, iconButton, onKeys, type Action } from './dom';
import { attempt } from './toasts';

export interface TreeNode {
  /** Unique among its siblings, and the same whenever the tree is built again. */
  id: string;
  label: string;
  icon?: string;
  className?: string;
  detail?: string;
  tooltip?: string;
  problem?: string;
  startsOpen?: boolean;
  children?: () => TreeNode[] | Promise<TreeNode[]>;
  /** For a "show more" row: the nodes that take its place. */
  more?: () => Promise<TreeNode[]>;
  activate?: Action;
  isChecked?: () => boolean;
  actions?: { label: string; icon: string; run: Action }[];
}

interface Row { node: TreeNode; path: string; depth: number; siblings: TreeNode[]; parent?: Row }

/** An ARIA tree whose branches load when they are opened. It is one tab stop; the buttons of its current row follow it. */
export class Tree {
  readonly element: HTMLElement;
  private readonly opened = new Map<string, boolean>();
  private readonly loaded = new WeakMap<TreeNode, TreeNode[]>();
  private roots: TreeNode[] = [];
  private rows: Row[] = [];
  private currentPath = '';

  constructor(label: string) {
    this.element = h('div', { class: 'tree', role: 'tree', 'aria-label': label });
  }

  show(roots: TreeNode[]): void {
    this.roots = roots;
    this.draw();
  }

  focus(): void {
    this.element.querySelector<HTMLElement>('[role=treeitem][tabindex="0"]')?.focus();
  }

  private draw(takesFocus = this.element.contains(document.activeElement)): void {
    this.rows = this.flatten(this.roots);
    const current = this.rows.find((row) => row.path === this.currentPath) ?? this.rows[0];
    fill(this.element, ...this.rows.map((row, index) => this.drawRow(row, index, row === current)), !current && h('p', { class: 'hint' }, 'Nothing matches.'));
    if (takesFocus) {
      this.focus();
    }
  }

  private flatten(siblings: TreeNode[], parent?: Row): Row[] {
    return siblings.flatMap((node) => {
      const row = { node, siblings, parent, path: `${parent?.path ?? ''}\n${node.id}`, depth: parent ? parent.depth + 1 : 0 };
      return [row, ...(this.isOpen(row) ? this.flatten(this.childrenOf(row), row) : [])];
    });
  }

  private childrenOf({ node, path }: Row): TreeNode[] {
    const children = this.loaded.get(node) ?? node.children?.() ?? [];
    if (Array.isArray(children)) {
      this.loaded.set(node, children);
      return children;
    }

    this.loaded.set(node, [{ id: 'loading', label: 'Loading…', className: 'note' }]);
    attempt(async () => {
      try {
        this.loaded.set(node, await children);
      } catch (failure) {
        this.loaded.delete(node);
        this.opened.set(path, false);
        throw failure;
      } finally {
        this.draw();
      }
    });
    return this.loaded.get(node) ?? [];
  }

  private isOpen({ node, path }: Row): boolean {
    return node.children !== undefined && (this.opened.get(path) ?? node.startsOpen ?? false);
  }

  private drawRow(row: Row, index: number, isCurrent: boolean): HTMLElement {
    const { node } = row;
    const [isOpen, isChecked, tabindex] = [this.isOpen(row), node.isChecked?.(), isCurrent ? 0 : -1];
    const twisty = h('span', { class: 'twisty' }, node.children && icon(isOpen ? 'chevron-down' : 'chevron-right'));
    const actions = h('span', { class: 'actions' }, ...(node.actions ?? []).map((action) => iconButton(action.icon, action.label, action.run, { tabindex })));
    const element = h(
      'div',
      {
        role: 'treeitem',
        tabindex,
        class: classes('row', node.className, node.problem !== undefined && 'invalid'),
        title: node.problem ?? node.tooltip,
        'aria-label': node.problem === undefined ? node.label : `${node.label}, invalid`,
        'aria-level': row.depth + 1,
        'aria-expanded': node.children && isOpen,
        'aria-checked': isChecked,
      },
      twisty,
      isChecked !== undefined && h('span', { class: 'check' }, isChecked && icon('check')),
      node.problem === undefined ? node.icon !== undefined && icon(node.icon) : icon('triangle-exclamation'),
      h('span', { class: 'label' }, node.label),
      node.detail !== undefined && h('span', { class: 'detail' }, node.detail),
      actions);
    element.style.setProperty('--depth', String(row.depth));
    element.addEventListener('click', (event) => attempt(() => (node.children && twisty.contains(event.target as Node) ? this.setOpen(row, !isOpen) : this.activate(row))));

    // Enter and Space on a button belong to the button.
    actions.addEventListener('keydown', (event) => (event.key === 'Enter' || event.key === ' ') && event.stopPropagation());
    onKeys(element, {
      ArrowDown: () => this.moveTo(this.rows[index + 1]),
      ArrowUp: () => this.moveTo(this.rows[index - 1]),
      ArrowRight: () => (isOpen ? this.moveTo(this.rows[index + 1]) : this.setOpen(row, true)),
      ArrowLeft: () => (isOpen ? this.setOpen(row, false) : this.moveTo(row.parent)),
      Home: () => this.moveTo(this.rows[0]),
      End: () => this.moveTo(this.rows.at(-1)),
      Enter: () => this.activate(row),
      ' ': () => this.activate(row),
    });
    return element;
  }

  private moveTo(row: Row | undefined): void {
    this.currentPath = row?.path ?? this.currentPath;
    this.draw(true);
  }

  private setOpen(row: Row, isOpen: boolean): void {
    this.opened.set(row.path, isOpen);
    this.moveTo(row);
  }

  private async activate(row: Row): Promise<void> {
    const { node, siblings } = row;
    if (node.more) {
      const next = await node.more();
      if (siblings.at(-1) === node) {
        siblings.splice(-1, 1, ...next);
        this.moveTo(this.flatten(siblings, row.parent).find((other) => other.node === next[0]));
      }
    } else if (node.activate) {
      this.moveTo(row);
      await node.activate();
      this.draw();
    } else {
      this.setOpen(row, !this.isOpen(row));
    }
  }
}
