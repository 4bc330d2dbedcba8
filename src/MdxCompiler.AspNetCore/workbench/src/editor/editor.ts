import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, tooltips } from '@codemirror/view';
import type { Finding, FormulaPlace } from '../api/types';
import { completion } from './completion';
import { diagnostics } from './diagnostics';
import { highlighting } from './highlighting';
import { signatureHelp } from './signatureHelp';

/** Where the formula belongs; undefined for a whole query. It is asked each time, since the user may rename the member. */
export type PlaceSource = () => FormulaPlace | undefined;

export interface MdxOptions {
  label: string;
  placeholder: string;
  place: PlaceSource;
  isReadOnly?: boolean;
  onChange: () => void;
  onChecked: (findings: Finding[]) => void;
}

// Square brackets are not closed for the user, since a completion brings its own.
const language = [{ commentTokens: { line: '--' }, closeBrackets: { brackets: ['(', '{'] } }];

/** What every editor has. Tab is left to move the focus. */
export const basics = (label: string): Extension => [
  EditorView.cspNonce.of(document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce ?? ''),
  EditorView.contentAttributes.of({ 'aria-label': label }),
  lineNumbers(),
  highlightSpecialChars(),
  drawSelection(),
  bracketMatching(),
  keymap.of(defaultKeymap.filter((binding) => binding.key !== 'Mod-Enter')),
];

export const mdxState = (text: string, options: MdxOptions) => EditorState.create({
  doc: text,
  extensions: [
    keymap.of([...closeBracketsKeymap, ...historyKeymap]),
    basics(options.label),
    EditorState.readOnly.of(options.isReadOnly ?? false),
    EditorState.languageData.of(() => language),
    EditorView.lineWrapping,
    EditorView.updateListener.of((update) => update.docChanged && options.onChange()),
    tooltips({ parent: document.body }),
    placeholder(options.placeholder),
    history(),
    closeBrackets(),
    highlighting(options.place),
    completion(options.place),
    signatureHelp(options.place),
    diagnostics(options.place, options.onChecked),
  ],
});

export function insertText(view: EditorView, text: string): void {
  view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true });
  view.focus();
}
