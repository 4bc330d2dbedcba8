import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, type DecorationSet } from '@codemirror/view';
import { api } from '../api/api';
import { Latest } from '../ui/latest';
import type { PlaceSource } from './editor';

const delayMilliseconds = 40;

const recolour = StateEffect.define<DecorationSet>();

// Until the server has answered, the old colours move along with the text.
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, transaction) => transaction.effects.find((effect) => effect.is(recolour))?.value ?? marks.map(transaction.changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Colours tokens as the engine's binder classes them, so a measure looks different from a name that means nothing. */
export function highlighting(place: PlaceSource): Extension {
  return [colours, ViewPlugin.define((view) => {
    const latest = new Latest();

    async function classify(): Promise<void> {
      const signal = await latest.next(delayMilliseconds);
      const { tokens } = await api.classify({ text: view.state.doc.toString(), formula: place() }, signal);
      signal.throwIfAborted();
      const marks = tokens.filter(({ start, end }) => end > start).map(({ start, end, kind }) => Decoration.mark({ class: `token-${kind.toLowerCase()}` }).range(start, end));
      view.dispatch({ effects: recolour.of(Decoration.set(marks)) });
    }

    // Plain text will do if this fails; the diagnostics say why.
    const start = () => void classify().catch(() => undefined);
    start();
    return { update: (update) => update.docChanged && start(), destroy: () => latest.abort() };
  })];
}
