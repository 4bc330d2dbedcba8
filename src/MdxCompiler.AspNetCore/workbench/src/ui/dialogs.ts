import { button, h, type Child } from './dom';

export interface Dialog { title: string; action: string; content: Child[]; isDangerous?: boolean; className?: string }

/** Shows a modal dialog, and says whether the user took its action. */
export function showDialog({ title, action, content, isDangerous, className }: Dialog): Promise<boolean> {
  const dialog = h('dialog', { class: className, 'aria-label': title });
  const form = h('form', {}, h('h2', {}, title), ...content, h('footer', {},
    button({}, () => dialog.close(), 'Cancel'),
    h('button', { class: isDangerous ? 'primary danger' : 'primary' }, action)));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    dialog.close(action);
  });
  dialog.append(form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(dialog.returnValue === action);
  }));
}

export const confirmLoss = (title: string, text: string, action: string) => showDialog({ title, action, content: [h('p', {}, text)], isDangerous: true });

export interface Question { title: string; label: string; action: string; hint?: string; value?: string; isSecret?: boolean }

export async function askText({ title, label, action, hint, value, isSecret }: Question): Promise<string | undefined> {
  const input = h('input', { type: isSecret ? 'password' : 'text', required: true, value, autocomplete: 'off', pattern: isSecret ? '\\s*[!-~]+\\s*' : undefined });
  const content = [hint !== undefined && h('p', {}, hint), h('label', { class: 'field' }, h('span', {}, label), input)];
  return await showDialog({ title, action, content }) ? input.value.trim() : undefined;
}
