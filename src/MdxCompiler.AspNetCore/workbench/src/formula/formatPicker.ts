import { h } from '../ui/dom';

/** The format string, and what the list shows for it. */
const groups: Record<string, [string, string][]> = {
  Number: [['#,##0.00', 'Decimal · 1,234.50'], ['#,##0', 'Integer · 1,235']],
  Percentage: [['0.00%', 'Percent · 87.30%'], ['0%', 'Percent · 87%']],
  Date: [['mmm dd yyyy', 'Date · Jul 28 2020'], ['mmm yyyy', 'Month · Jul 2020'], ['yyyy-mm-dd', 'ISO date · 2020-07-28'], ['yyyy-mm-dd hh:nn:ss', 'Date and time']],
  Duration: [['##d ##h ##m', 'Minutes as 2d 3h 15m'], ['##h ##m', 'Minutes as 51h 15m'], ['##h ##m ##s', 'Seconds as 1h 2m 3s']],
  Size: [['Bytes', 'Bytes']],
  Text: [['Plain', 'Plain text'], ['Markdown', 'Markdown'], ['HTML', 'HTML']],
  Sparkline: ['line', 'area', 'bar', 'column'].map((kind) => [`Sparkline - ${kind}`, `Sparkline · ${kind}`]),
};

const custom = 'custom';
const listed = new Set(['', ...Object.values(groups).flat().map(([format]) => format)]);

/** A list of the usual formats, and a box for any other format string. */
export class FormatPicker {
  readonly element: HTMLElement;
  private readonly text = h('input', { type: 'text', class: 'code', 'aria-label': 'Format string', placeholder: 'mmmm yyyy', spellcheck: 'false' });
  private readonly list = h('select', { 'aria-label': 'Format' },
    h('option', { value: '' }, 'Default'),
    ...Object.entries(groups).map(([label, formats]) => h('optgroup', { label }, ...formats.map(([value, name]) => h('option', { value }, name)))),
    h('option', { value: custom }, 'Custom'));

  constructor(format: string | undefined, isReadOnly: boolean, onChange: () => void) {
    this.text.value = format ?? '';
    this.list.value = listed.has(this.text.value) ? this.text.value : custom;
    this.text.hidden = this.list.value !== custom;
    this.text.readOnly = this.list.disabled = isReadOnly;
    this.list.addEventListener('change', () => {
      this.text.hidden = this.list.value !== custom;
      this.text.value = this.text.hidden ? this.list.value : this.text.value;
      onChange();
    });
    this.text.addEventListener('input', onChange);
    this.element = h('div', { class: 'field' }, h('span', {}, 'Format'), h('div', { class: 'format' }, this.list, this.text));
  }

  get value(): string | undefined {
    return this.text.value || undefined;
  }
}
