import { button, fill, h, icon, onKeys, type Action } from './dom';

export interface MenuItem { label: string; icon?: string; isChecked?: boolean; run?: Action; items?: MenuEntry[] }

/** A string is a heading. */
export type MenuEntry = MenuItem | string | false | undefined;

const margin = 8;

const isOffered = (entry: MenuEntry): entry is MenuItem => typeof entry === 'object' && entry.items?.length !== 0;

/** Opens a menu at an element. A submenu takes the menu's place, which suits keyboards and narrow screens alike. */
export function openMenu(anchor: HTMLElement, entries: MenuEntry[]): void {
  const menu = h('div', { class: 'menu', role: 'menu', popover: 'auto' });
  const trail: MenuEntry[][] = [];
  const items = () => [...menu.querySelectorAll('button')];

  function close(): void {
    menu.remove();
    anchor.focus();
  }

  function choose(item: MenuItem): unknown {
    if (item.items) {
      trail.push(item.items);
      draw();
      return;
    }

    close();
    return item.run?.();
  }

  function back(): void {
    if (trail.length > 1) {
      trail.pop();
      draw();
    }
  }

  function move(step: number): void {
    const all = items();
    all.at((all.findIndex((item) => item === document.activeElement) + step) % all.length)?.focus();
  }

  function draw(): void {
    fill(menu, ...(trail.at(-1) ?? []).map((entry) => typeof entry === 'string' ? h('div', { class: 'menu-heading', role: 'presentation' }, entry)
      : isOffered(entry) && button(
        { role: entry.isChecked === undefined ? 'menuitem' : 'menuitemcheckbox', 'aria-checked': entry.isChecked, 'aria-haspopup': entry.items && 'menu' },
        () => choose(entry),
        entry.icon !== undefined && icon(entry.icon), h('span', {}, entry.label), entry.items && icon('chevron-right'))));
    place(menu, anchor);
    items()[0]?.focus();
  }

  if (!entries.some(isOffered)) {
    return;
  }

  onKeys(menu, {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    ArrowRight: () => menu.querySelector<HTMLElement>(':focus[aria-haspopup]')?.click(),
    ArrowLeft: back,
    Escape: close,
    Tab: close,
  });
  menu.addEventListener('toggle', () => menu.matches(':popover-open') || menu.remove());
  document.body.append(menu);
  menu.showPopover();
  trail.push(entries);
  draw();
}

function place(menu: HTMLElement, anchor: HTMLElement): void {
  const { left, bottom } = anchor.getBoundingClientRect();
  menu.style.left = `${Math.max(margin, Math.min(left, innerWidth - menu.offsetWidth - margin))}px`;
  menu.style.top = `${Math.max(margin, Math.min(bottom + margin / 2, innerHeight - menu.offsetHeight - margin))}px`;
}
