import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { showPanel, ViewPlugin } from '@codemirror/view';
import { api } from '../api/api';
import type { Call } from '../api/types';
import { h, prose } from '../ui/dom';
import { Latest } from '../ui/latest';
import type { PlaceSource } from './editor';

const delayMilliseconds = 120;

const enterCall = StateEffect.define<Call | null>();

// A panel under the text, where it covers neither the formula nor the completions.
const currentCall = StateField.define<Call | null>({
  create: () => null,
  update: (call, transaction) => transaction.effects.reduce((last, effect) => (effect.is(enterCall) ? effect.value : last), call),
  provide: (field) => showPanel.from(field, (call) => call && (() => ({ dom: describe(call) }))),
});

/** Shows how the function around the cursor is called, with the argument at the cursor in bold. */
export function signatureHelp(place: PlaceSource): Extension {
  return [currentCall, ViewPlugin.define((view) => {
    const latest = new Latest();

    async function ask(): Promise<void> {
      const signal = await latest.next(delayMilliseconds);
      const { call } = await api.signature({ text: view.state.doc.toString(), position: view.state.selection.main.head, formula: place() }, signal);
      signal.throwIfAborted();
      view.dispatch({ effects: enterCall.of(call ?? null) });
    }

    return { update: (update) => (update.docChanged || update.selectionSet) && void ask().catch(() => undefined), destroy: () => latest.abort() };
  })];
}

function describe({ signatures, activeSignature }: Call): HTMLElement {
  const { label = '', description = '', parameters = [], activeParameter = -1 } = signatures[activeSignature] ?? {};
  const { start, end } = parameters[activeParameter] ?? { start: 0, end: 0 };
  return h('div', { class: 'signature', role: 'note', 'aria-label': 'Signature' },
    h('code', {}, label.slice(0, start), h('b', {}, label.slice(start, end)), label.slice(end)),
    signatures.length > 1 && h('small', { title: signatures.map((signature) => signature.label).join('\n') }, `${activeSignature + 1} of ${signatures.length}`),
    prose(description));
}
