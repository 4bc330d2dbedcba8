import type { MemberEntry, MemberFormula, MemberKind } from '../api/types';
import type { Session } from '../state/session';
import { confirmLoss } from '../ui/dialogs';
import { fill, h } from '../ui/dom';
import { attempt } from '../ui/toasts';
import { FormulaForm, type Subject } from './formulaForm';

/** Holds the form of the member that is being edited, if any, and its shortcuts. */
export class FormulaPane {
  readonly element = h('section', { class: 'formula pane', 'aria-label': 'Formula editor', hidden: true });
  private form?: FormulaForm;
  private opener?: Element | null;

  constructor(private readonly session: Session, private readonly onToggle: (isOpen: boolean) => void) {
    this.element.addEventListener('keydown', (event) => {
      const key = event.ctrlKey || event.metaKey ? `${event.shiftKey ? 'shift-' : ''}${event.key.toLowerCase()}` : '';
      if (key === 'enter' || key === 'shift-m') {
        event.preventDefault();
        attempt(() => (key === 'enter' ? this.form?.save() : this.maximize()));
      }
    });
  }

  get isChanged(): boolean {
    return this.form?.isChanged ?? false;
  }

  insert(text: string): boolean {
    if (this.form) {
      this.onToggle(true);
    }

    return this.form?.insert(text) ?? false;
  }

  edit(entry: MemberEntry): Promise<void> {
    return this.open({ kind: entry.kind, definition: entry.definition, entry });
  }

  define(dimension: string, kind: MemberKind = this.session.canEdit ? 'UserDefined' : 'ReportSpecific', start: Partial<MemberFormula> = {}): Promise<void> {
    return this.open({ kind, definition: { name: '', formula: '', ...start, dimension } });
  }

  /** Closes a member of the report before another report is opened. It says no if the user would rather go on editing. */
  async leaveReport(): Promise<boolean> {
    if (this.form?.subject.kind !== 'ReportSpecific') {
      return true;
    }

    const mayClose = await this.mayDiscard();
    if (mayClose) {
      this.close();
    }

    return mayClose;
  }

  private async mayDiscard(): Promise<boolean> {
    return !this.isChanged || confirmLoss('Discard your changes?', 'The formula in the editor has not been saved.', 'Discard');
  }

  private async open(subject: Subject): Promise<void> {
    const opener = this.form ? this.opener : document.activeElement;
    if (!await this.mayDiscard()) {
      return;
    }

    this.opener = opener;
    this.form?.destroy();
    this.form = new FormulaForm(this.session, subject, {
      close: () => this.close(),
      maximize: () => this.maximize(),
      edit: (entry) => this.edit(entry),
      copy: (definition) => this.define(definition.dimension, undefined, { ...definition, name: `Copy of ${definition.name}` }),
    });
    fill(this.element, this.form.element);
    this.element.hidden = false;
    this.onToggle(true);
    this.form.focus();
  }

  private close(): void {
    this.form?.destroy();
    this.form = undefined;
    this.element.hidden = true;
    this.element.classList.remove('maximized');
    fill(this.element);
    this.onToggle(false);
    (this.opener instanceof HTMLElement && this.opener.isConnected ? this.opener : document.querySelector<HTMLElement>('.library [tabindex="0"]'))?.focus();
  }

  private maximize(): void {
    this.element.classList.toggle('maximized');
  }
}
