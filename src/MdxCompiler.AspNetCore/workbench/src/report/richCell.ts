import { h } from '../ui/dom';

// The server's filter writes every attribute in double quotes, and escapes quotes in values and angle brackets in text.
const startTag = /<[a-z][a-z\d]*(?: [\w-]+="[^"]*")*/gi;
const attribute = / ([\w-]+)="[^"]*"/g;

// Font Awesome's, and those of sparklines. The workbench's own classes would let a cell pose as part of the page.
const allowedClass = /^(?:fa[bdlrs]?|fa-.+|mdx-.+)$/;

// These styles are not in the free edition, so their icons are shown solid.
const paidStyles = ['fal', 'fad', 'fa-light', 'fa-thin', 'fa-duotone'];

/**
 * Shows HTML that the server has filtered. The content security policy forbids style attributes in markup, but not setting
 * styles from script; so they are renamed before parsing and then applied through the CSSOM.
 */
export function richCell(html: string): HTMLElement {
  const template = h('template');

  // eslint-disable-next-line no-restricted-properties -- the one place where markup is parsed
  template.innerHTML = html.replace(startTag, (tag) => tag.replace(attribute, (pair, name) => (name === 'style' ? ` data-${pair.trimStart()}` : pair)));
  for (const element of template.content.querySelectorAll<HTMLElement>('*')) {
    element.style.cssText = element.dataset.style ?? '';
    element.removeAttribute('data-style');
    element.removeAttribute('id');
    element.classList.value = [...element.classList].filter((name) => allowedClass.test(name)).map((name) => (paidStyles.includes(name) ? 'fas' : name)).join(' ');
    if (element.localName === 'a') {
      element.setAttribute('target', '_blank');
      element.setAttribute('rel', 'noopener noreferrer');
    }
  }

  return h('div', { class: 'rich' }, template.content);
}
