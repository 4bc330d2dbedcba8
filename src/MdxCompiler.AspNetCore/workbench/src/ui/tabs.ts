import { button, h, icon, onKeys } from './dom';

export interface Tab<Id> { id: Id; label: string; icon: string }

/** A row of tabs that the arrow keys move through. */
export class Tabs<Id extends string> {
  readonly element: HTMLElement;
  current: Id;

  constructor(label: string, private readonly tabs: [Tab<Id>, ...Tab<Id>[]], private readonly onSelect: (id: Id) => void) {
    this.current = tabs[0].id;
    this.element = h('div', { class: 'tabs', role: 'tablist', 'aria-label': label },
      ...tabs.map((tab) => button({ role: 'tab' }, () => this.select(tab.id), icon(tab.icon), tab.label)));
    onKeys(this.element, { ArrowRight: () => this.move(1), ArrowLeft: () => this.move(-1) });
    this.mark();
  }

  select(id: Id): void {
    this.current = id;
    this.mark();
    this.onSelect(id);
  }

  private move(step: number): void {
    const next = this.tabs.at((this.tabs.findIndex((tab) => tab.id === this.current) + step) % this.tabs.length);
    this.select(next?.id ?? this.current);
    this.element.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
  }

  private mark(): void {
    this.element.querySelectorAll('button').forEach((element, index) => {
      const isCurrent = this.tabs[index]?.id === this.current;
      element.ariaSelected = String(isCurrent);
      element.tabIndex = isCurrent ? 0 : -1;
    });
  }
}
