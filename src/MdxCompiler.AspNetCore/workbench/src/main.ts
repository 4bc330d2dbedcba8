import './styles/index.css';
import { api } from './api/api';
import { FormulaPane } from './formula/formulaPane';
import { Header } from './header';
import { Library } from './library/library';
import { ReportPane } from './report/reportPane';
import { Session } from './state/session';
import { button, h, icon } from './ui/dom';
import { Tabs } from './ui/tabs';
import { messageOf, toast, toasts } from './ui/toasts';

type Pane = 'report' | 'library' | 'formula';

async function start(): Promise<HTMLElement> {
  const wanted = new URLSearchParams(location.search);
  const [{ cubes }, { canEdit }] = await Promise.all([api.cubes(), api.permissions()]);
  const cube = cubes.find(({ name }) => name === wanted.get('cube')) ?? cubes[0];
  if (!cube) {
    throw new Error('The model has no cubes.');
  }

  const session = await Session.start(cube, canEdit, wanted.get('report'));
  if (wanted.has('report') && !session.saved) {
    toast(`Cube ${cube.name} has no report '${wanted.get('report') ?? ''}'.`, true);
  }

  // A narrow screen shows one pane at a time.
  const app = h('div', { class: 'app', 'data-pane': 'report' });
  const panes = new Tabs<Pane>(
    'Panes',
    [{ id: 'report', label: 'Result', icon: 'table' }, { id: 'library', label: 'Cube', icon: 'cube' }, { id: 'formula', label: 'Formula', icon: 'square-root-variable' }],
    (pane) => app.setAttribute('data-pane', pane));
  const formulas = new FormulaPane(session, (isOpen) => panes.select(isOpen ? 'formula' : 'report'));
  const report = new ReportPane(session, (entry) => formulas.edit(entry));
  const library = new Library(session, {
    insert: (text) => formulas.insert(text) || report.insert(text),
    edit: (entry) => formulas.edit(entry),
    define: (dimension, kind) => formulas.define(dimension, kind),
  });
  const noFormula = h('div', { class: 'no-formula notice' }, icon('square-root-variable'), h('h3', {}, 'No formula is open'), h('p', {}, 'Choose one from the cube, or add a measure.'));
  app.append(new Header(session, cubes, formulas).element, h('main', {}, library.element, formulas.element, noFormula, report.element), panes.element);
  addEventListener('beforeunload', (event) => (formulas.isChanged || report.isChanged || (canEdit && session.isChanged)) && event.preventDefault());
  return app;
}

document.body.append(toasts);
document.body.prepend(await start().catch((failure: unknown) => h('div', { class: 'notice failed', role: 'alert' },
  icon('circle-exclamation'), h('h3', {}, 'The workbench cannot start'), h('p', {}, messageOf(failure)), button({}, () => location.reload(), 'Try again'))));
