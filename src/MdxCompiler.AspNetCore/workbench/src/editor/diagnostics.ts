import { linter, type Diagnostic } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { api } from '../api/api';
import type { Finding } from '../api/types';
import { button, h, icon } from '../ui/dom';
import { messageOf } from '../ui/toasts';
import type { PlaceSource } from './editor';

const delayMilliseconds = 300;

/** Underlines errors and warnings as the user types. */
export function diagnostics(place: PlaceSource, onChecked: (findings: Finding[]) => void): Extension {
  return linter(async (view) => {
    const { doc } = view.state;
    const text = doc.toString();
    const findings = text.trim() === '' ? [] : await api.check({ text, formula: place() }).then((answer) => answer.diagnostics, (failure: unknown) => [findingOf(failure)]);
    if (view.state.doc === doc) {
      onChecked(findings);
    }

    return findings.filter(hasPlace).map((finding): Diagnostic => ({
      ...rangeOf(finding, doc.length),
      severity: finding.severity === 'Error' ? 'error' : 'warning',
      message: finding.message,
    }));
  }, { delay: delayMilliseconds });
}

export const findingOf = (failure: unknown): Finding => ({ code: '', severity: 'Error', message: messageOf(failure), line: 0, column: 0, start: 0, length: 0 });

/** One line of a list of problems; it selects the text at fault. */
export function findingRow(finding: Finding, view: EditorView): HTMLElement {
  const isError = finding.severity === 'Error';
  const place = [finding.origin, finding.line > 0 && `line ${finding.line}, column ${finding.column}`, finding.code].filter(Boolean).join(' · ');
  return button({ class: isError ? 'finding error' : 'finding warning' }, () => {
    if (hasPlace(finding)) {
      const { from, to } = rangeOf(finding, view.state.doc.length);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    }

    view.focus();
  }, icon(isError ? 'circle-exclamation' : 'triangle-exclamation'), h('span', {}, finding.message, h('small', {}, place)));
}

// One with an origin lies in another member's formula.
const hasPlace = (finding: Finding) => finding.line > 0 && finding.origin === undefined;

const rangeOf = ({ start, length }: Finding, limit: number) => ({ from: Math.min(start, limit), to: Math.min(start + length, limit) });
