import type { Hierarchy } from '../api/types';
import { Nodes } from '../library/nodes';
import { lastNameOf, measures } from '../state/cube';
import type { Session } from '../state/session';
import { showDialog } from '../ui/dialogs';
import { button, fill, h, icon, onKeys } from '../ui/dom';
import { Latest } from '../ui/latest';
import { attempt } from '../ui/toasts';
import { Tree } from '../ui/tree';

const searchDelayMilliseconds = 150;

/** Lets the user choose members and levels of a hierarchy, in order. It gives undefined if they cancel. */
export async function pickMembers(session: Session, hierarchy: Hierarchy, initial: string[]): Promise<string[] | undefined> {
  const chosen = new Set(initial);
  const tags = h('div', { class: 'chosen', role: 'group', 'aria-label': 'Chosen' });
  const search = h('input', { type: 'search', placeholder: 'Find by name', 'aria-label': 'Find by name' });
  const tree = new Tree(hierarchy.name);
  const latest = new Latest();
  const nodes = new Nodes(session, (name) => ({ isChecked: () => chosen.has(name), activate: () => toggle(name) }));

  function toggle(name: string): void {
    if (!chosen.delete(name)) {
      chosen.add(name);
    }

    drawTags();
  }

  function drawTags(): void {
    fill(tags, chosen.size === 0 && h('span', { class: 'hint' }, 'Nothing is chosen.'), ...[...chosen].map((name) => button({ class: 'tag', title: `Remove ${name}` }, () => {
      toggle(name);
      search.focus();
      return drawTree();
    }, h('span', {}, lastNameOf(name) ?? name), icon('xmark'))));
  }

  async function drawTree(delay = 0): Promise<void> {
    const signal = await latest.next(delay);
    const text = search.value.trim();
    const roots = text !== '' ? [...nodes.known(hierarchy, text), ...await nodes.search(hierarchy, text)]
      : hierarchy.name === measures ? nodes.measures()
      : await nodes.hierarchy(hierarchy);
    signal.throwIfAborted();
    tree.show(roots);
  }

  search.addEventListener('input', () => attempt(() => drawTree(searchDelayMilliseconds)));
  onKeys(search, { ArrowDown: () => tree.focus() });
  drawTags();
  attempt(drawTree);
  const content = [h('div', { class: 'search' }, icon('magnifying-glass'), search), tree.element, tags];
  return await showDialog({ title: hierarchy.name, action: 'Apply', content, className: 'picker' }) ? [...chosen] : undefined;
}
