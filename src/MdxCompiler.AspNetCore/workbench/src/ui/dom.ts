import { attempt } from './toasts';

export type Child = Node | string | false | undefined;
export type Attributes = Record<string, string | number | boolean | undefined>;
export type Action = () => unknown;

/** Makes an element. Strings become text, never markup. An attribute that is false or undefined is left out, but for ARIA's "false". */
export function h<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && (value !== false || name.startsWith('aria-'))) {
      element.setAttribute(name, String(value));
    }
  }

  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** Fills an element anew, and gives the focus back to the control with the same data-key. */
export function refill(element: Element, ...children: Child[]): void {
  const key = element.contains(document.activeElement) ? document.activeElement?.getAttribute('data-key') : undefined;
  fill(element, ...children);
  if (key) {
    element.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus();
  }
}

export const classes = (...names: (string | false | undefined)[]) => names.filter(Boolean).join(' ');

export const icon = (name: string) => h('i', { class: `icon fa-solid fa-${name}`, 'aria-hidden': true });

/** A paragraph in which backticks mark code. */
export const prose = (text: string) => h('p', {}, ...text.split('`').map((part, index) => (index % 2 === 0 ? part : h('code', {}, part))));

export function button(attributes: Attributes, action: (self: HTMLButtonElement) => unknown, ...children: Child[]): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', (event) => {
    event.stopPropagation();
    attempt(() => action(element));
  });
  return element;
}

export const iconButton = (name: string, label: string, action: (self: HTMLButtonElement) => unknown, attributes: Attributes = {}) =>
  button({ class: 'quiet square', title: label, 'aria-label': label, 'data-key': label, ...attributes }, action, icon(name));

/** Runs the action of the key that was pressed, if it has one. */
export function onKeys(element: HTMLElement, actions: Record<string, Action>): void {
  element.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    if (action && !event.defaultPrevented && !event.altKey) {
      event.preventDefault();
      attempt(action);
    }
  });
}

export const modifierKey = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

export const counted = (count: number, noun: string) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
