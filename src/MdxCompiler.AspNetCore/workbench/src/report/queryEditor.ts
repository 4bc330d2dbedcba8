import { EditorView } from '@codemirror/view';
import { findingRow } from '../editor/diagnostics';
import { insertText, mdxState } from '../editor/editor';
import { button, fill, h, icon, modifierKey, type Action } from '../ui/dom';
import { attempt } from '../ui/toasts';

/** The editor of the MDX tab. It follows the report until the user changes its text. */
export class QueryEditor {
  readonly element: HTMLElement;
  private readonly findings = h('div', { class: 'findings', 'aria-live': 'polite' });
  private readonly view: EditorView;
  private followed = '';

  constructor(run: Action, reportMdx: () => string) {
    this.view = new EditorView({
      state: mdxState('', {
        label: 'MDX query',
        placeholder: 'SELECT … ON COLUMNS FROM …',
        place: () => undefined,
        onChange: () => this.findings.classList.add('stale'),
        onChecked: (findings) => {
          this.findings.classList.remove('stale');
          fill(this.findings, ...findings.map((finding) => findingRow(finding, this.view)));
        },
      }),
    });
    const reset = () => {
      this.replace(reportMdx());
      return run();
    };
    this.element = h('div', { class: 'query' }, h('div', { class: 'editor' }, this.view.dom), this.findings, h('footer', {},
      button({ class: 'primary', 'aria-keyshortcuts': 'Control+Enter Meta+Enter' }, run, icon('play'), 'Run', h('kbd', { 'aria-hidden': true }, `${modifierKey} ↵`)),
      button({ class: 'quiet' }, reset, "Take the report's MDX")));
    this.element.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        attempt(run);
      }
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get isChanged(): boolean {
    return this.text !== this.followed;
  }

  follow(mdx: string): void {
    if (!this.isChanged) {
      this.replace(mdx);
    }
  }

  insert(text: string): void {
    insertText(this.view, text);
  }

  private replace(mdx: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: mdx } });
    this.followed = this.text;
  }
}
