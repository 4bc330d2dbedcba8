import { EditorView } from '@codemirror/view';
import { Refusal } from '../api/http';
import type { Finding, MemberEntry, MemberFormula, MemberKind } from '../api/types';
import { findingOf, findingRow } from '../editor/diagnostics';
import { insertText, mdxState } from '../editor/editor';
import { kindNames } from '../library/nodes';
import { measures } from '../state/cube';
import type { Session } from '../state/session';
import { confirmLoss } from '../ui/dialogs';
import { button, fill, h, icon, iconButton, modifierKey, type Action } from '../ui/dom';
import { attempt, toast } from '../ui/toasts';
import { FormatPicker } from './formatPicker';
import { deleteMember, moveToReport, saveOwn, saveShared } from './memberEdits';
import { describeUsage } from './usage';

/** The member that a form is about; without an entry it is a new one. */
export interface Subject { kind: MemberKind; definition: MemberFormula; entry?: MemberEntry }

export interface FormHost { close: () => void; maximize: Action; edit: (entry: MemberEntry) => unknown; copy: (definition: MemberFormula) => unknown }

/** The name, format and formula of one member, from opening it until it is saved or dropped. */
export class FormulaForm {
  readonly element: HTMLElement;
  private readonly name = h('input', { type: 'text', maxlength: 255, autocomplete: 'off', spellcheck: 'false' });
  private readonly findings = h('div', { class: 'findings', 'aria-live': 'polite' });
  private readonly usage = h('div');
  private readonly format: FormatPicker;
  private readonly view: EditorView;
  private readonly isReadOnly: boolean;
  private readonly initial: string;
  private validFormula?: string;
  private showsRefusal = false;
  private isBusy = false;
  private isClosed = false;

  constructor(private readonly session: Session, readonly subject: Subject, private readonly host: FormHost) {
    const { kind, definition, entry } = subject;
    this.isReadOnly = this.name.readOnly = kind === 'Predefined' || (kind === 'UserDefined' && !session.canEdit);
    this.name.value = definition.name;
    this.name.addEventListener('input', () => this.showsRefusal && this.outdateFindings());
    this.name.addEventListener('change', () => this.preview());
    this.format = new FormatPicker(definition.format, this.isReadOnly, () => this.preview());
    this.view = new EditorView({
      state: mdxState(definition.formula, {
        label: 'Formula',
        placeholder: 'Type [ for a name, a letter for a function, or choose from the cube.',
        isReadOnly: this.isReadOnly,
        place: () => ({
          cube: session.cube.name,
          dimension: definition.dimension,
          name: entry?.definition.name ?? (this.name.value.trim() || undefined),
          otherMembers: kind === 'ReportSpecific' ? session.report.members : [],
        }),
        onChange: () => this.outdateFindings(),
        onChecked: (findings) => this.checked(findings),
      }),
    });
    this.initial = JSON.stringify(this.member);
    this.element = this.draw();
    if (entry) {
      const move = () => this.finish(() => this.move(entry), `${definition.name} now belongs to this report.`);
      attempt(async () => fill(this.usage, await describeUsage(session, entry, { edit: host.edit, moveToReport: move })));
    }
  }

  get isChanged(): boolean {
    return JSON.stringify(this.member) !== this.initial;
  }

  private get member(): MemberFormula {
    return { name: this.name.value.trim(), dimension: this.subject.definition.dimension, formula: this.view.state.doc.toString(), format: this.format.value };
  }

  focus(): void {
    (this.subject.entry ? this.view : this.name).focus();
  }

  insert(text: string): boolean {
    if (!this.isReadOnly) {
      insertText(this.view, text);
    }

    return !this.isReadOnly;
  }

  async save(): Promise<void> {
    const { session, member, subject: { kind, entry } } = this;
    if (this.isReadOnly) {
      return;
    }

    if (member.name === '') {
      this.refuse([findingOf('Give it a name.')]);
      this.name.focus();
      return;
    }

    const isKeptOnly = kind === 'ReportSpecific' && !(session.saved && session.canEdit);
    const notice = isKeptOnly ? `${member.name} is part of this report, which is not saved yet.` : `Saved ${member.name}.`;
    await this.finish(() => (kind === 'ReportSpecific' ? saveOwn : saveShared)(session, member, entry), notice);
  }

  destroy(): void {
    this.isClosed = true;
    this.view.destroy();
    this.session.setDraft(undefined);
  }

  private draw(): HTMLElement {
    const { kind, definition, entry } = this.subject;
    const noun = definition.dimension === measures ? 'measure' : `member of ${definition.dimension}`;
    return h('div', { class: 'formula-form' },
      h('header', { class: 'pane-header' },
        h('h2', {}, entry ? `Calculated ${noun}` : `New ${noun}`),
        h('span', { class: 'badge' }, this.isReadOnly && icon('lock'), kindNames[kind]),
        iconButton('up-right-and-down-left-from-center', `Maximize or restore (${modifierKey}+Shift+M)`, this.host.maximize)),
      h('div', { class: 'fields' }, h('label', { class: 'field' }, h('span', {}, 'Name'), this.name), this.format.element),
      h('div', { class: 'editor' }, this.view.dom),
      this.findings,
      this.usage,
      h('footer', {}, ...(this.isReadOnly
        ? [button({}, () => this.host.copy(this.member), icon('copy'), 'Edit a copy'), button({}, this.host.close, 'Close')]
        : [
          button({ class: 'primary', 'aria-keyshortcuts': 'Control+Enter Meta+Enter' }, () => this.save(),
            entry ? 'Update' : 'Create', h('kbd', { 'aria-hidden': true }, `${modifierKey} ↵`)),
          button({}, this.host.close, 'Cancel'),
          entry && button({ class: 'quiet danger end' }, () => this.delete(entry), icon('trash-can'), 'Delete'),
        ])));
  }

  private checked(findings: Finding[]): void {
    const { formula } = this.member;
    this.validFormula = formula.trim() !== '' && findings.every((finding) => finding.severity !== 'Error') ? formula : undefined;
    if (!this.showsRefusal) {
      this.show(findings);
    }

    this.preview();
  }

  // It stays until the next change. A check that was still under way knows nothing of, say, a name that is taken.
  private refuse(findings: Finding[]): void {
    this.showsRefusal = true;
    this.show(findings);
  }

  private outdateFindings(): void {
    this.showsRefusal = false;
    this.findings.classList.add('stale');
  }

  private show(findings: Finding[]): void {
    const isValid = findings.length === 0 && this.validFormula !== undefined;
    this.findings.classList.remove('stale');
    fill(this.findings, ...findings.map((finding) => findingRow(finding, this.view)), isValid && h('p', { class: 'finding valid' }, icon('circle-check'), 'The formula is valid.'));
  }

  // The last valid draft stays in the report while the user is in the middle of a word.
  private preview(): void {
    const { member, validFormula } = this;
    if (!this.isClosed && member.dimension === measures && (validFormula !== undefined || !this.isChanged)) {
      this.session.setDraft(this.isChanged && validFormula !== undefined ? { ...member, formula: validFormula, name: `${member.name || 'New measure'} (draft)` } : undefined);
    }
  }

  private async move(entry: MemberEntry): Promise<void> {
    if (this.isChanged) {
      throw new Refusal('Update or cancel your changes first.');
    }

    await moveToReport(this.session, entry);
  }

  private async delete(entry: MemberEntry): Promise<void> {
    const { name } = entry.definition;
    if (await confirmLoss(`Delete ${name}?`, 'Its formula cannot be brought back.', 'Delete')) {
      await this.finish(() => deleteMember(this.session, entry), `Deleted ${name}.`);
    }
  }

  /** Closes the form if the edit succeeds. Otherwise the text stays, with the reason under it. */
  private async finish(edit: () => Promise<void>, notice: string): Promise<void> {
    if (this.isBusy) {
      return;
    }

    this.isBusy = true;
    try {
      await edit();
      toast(notice);
      if (!this.isClosed) {
        this.host.close();
      }
    } catch (failure) {
      this.refuse(failure instanceof Refusal && failure.findings.length > 0 ? failure.findings : [findingOf(failure)]);

      // After a conflict, opening the member again must give the other editor's version.
      attempt(() => failure instanceof Refusal && failure.status === 409 && this.session.reloadCatalog());
    } finally {
      this.isBusy = false;
    }
  }
}
