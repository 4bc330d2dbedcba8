import { acceptCompletion, autocompletion, insertCompletionText, pickedCompletion, type Completion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { api } from '../api/api';
import type { Choice } from '../api/types';
import { icon, prose } from '../ui/dom';
import type { PlaceSource } from './editor';

// A dot, a word, or a bracket that is still open.
const trigger = /(?:\.|[\p{L}_][\p{L}\d_]*|\[(?:[^\]]|\]\])*)$/u;

const icons: Record<string, string> = {
  cube: 'cube', dimension: 'sitemap', hierarchy: 'sitemap', level: 'layer-group', member: 'circle-dot', measure: 'hashtag', set: 'list', property: 'tag', function: 'florin-sign',
};

export function completion(place: PlaceSource): Extension {
  async function source(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(trigger)) {
      return null;
    }

    const controller = new AbortController();
    context.addEventListener('abort', () => controller.abort(), { onDocChange: true });
    const choices = await api.complete({ text: context.state.doc.toString(), position: context.pos, formula: place() }, controller.signal).catch(() => undefined);
    return choices ? { from: choices.start, to: choices.end, filter: false, options: choices.items.map((choice) => optionOf(choice, choices.start)) } : null;
  }

  return [
    autocompletion({
      override: [source],
      icons: false,
      optionClass: (option) => `choice-${option.type ?? ''}`,
      addToOptions: [{ position: 20, render: (option) => icon(icons[option.type ?? ''] ?? 'font') }],
    }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  ];
}

// A member that only its unique name tells from others replaces more than the word at the cursor.
function optionOf({ label, kind, insertText, start, detail, description }: Choice, wordStart: number): Completion {
  return {
    label,
    detail: detail?.startsWith(`${label}(`) ? detail.slice(label.length) : detail,
    info: description && (() => prose(description)),
    type: kind.toLowerCase(),
    apply: (view, option, from, to) =>
      view.dispatch({ ...insertCompletionText(view.state, insertText, from + start - wordStart, to), annotations: pickedCompletion.of(option) }),
  };
}
