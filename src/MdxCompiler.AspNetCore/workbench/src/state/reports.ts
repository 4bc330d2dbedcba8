// Changes to a report that need no server. Each gives a new report, so the old one can be kept for undoing.
import type { Cube, Hierarchy, MemberFormula, Report, Selection } from '../api/types';
import { hierarchiesOf, hierarchyOf, isMeasure, isTime, levelsOf, measures, uniqueNameOf } from './cube';

export const shelves = ['columns', 'rows', 'pages'] as const;
export type Shelf = typeof shelves[number];

export const selectionsOf = (report: Report) => shelves.flatMap((shelf) => report[shelf]);

export const selectionIn = (cube: Cube, report: Report, hierarchy: Hierarchy) => selectionsOf(report).find((selection) => hierarchyOf(cube, selection) === hierarchy);

export const unusedHierarchies = (cube: Cube, report: Report) => hierarchiesOf(cube).filter((hierarchy) => !selectionIn(cube, report, hierarchy));

/** Those that a shelf can take. Any but Measures can be on an axis and in a page filter at once. */
export function hierarchiesFor(cube: Cube, report: Report, shelf: Shelf): Hierarchy[] {
  const rivals = shelf === 'pages' ? report.pages : [...report.columns, ...report.rows];
  const isRival = (selection: Selection, hierarchy: Hierarchy) => hierarchy.name === measures || selection.splits || rivals.includes(selection);
  return hierarchiesOf(cube).filter((hierarchy) => !selectionsOf(report).some((selection) => hierarchyOf(cube, selection) === hierarchy && isRival(selection, hierarchy)));
}

export const shows = (report: Report, name: string) => selectionsOf(report).some((selection) => selection.members.includes(name));

export function starterReport(cube: Cube, measureNames: string[]): Report {
  const dimensions = hierarchiesOf(cube).filter((hierarchy) => hierarchy.name !== measures);
  const first = dimensions.find((hierarchy) => !isTime(cube, hierarchy)) ?? dimensions[0];
  const level = first && levelsOf(first)[0];
  return {
    name: '',
    cube: cube.name,
    columns: measureNames.length > 0 ? [{ members: measureNames }] : [],
    rows: level ? [{ members: [level.uniqueName] }] : [],
    pages: [],
    members: [],
    totalRow: true,
  };
}

/** Changes every selection, and drops those left empty. */
export function mapSelections(report: Report, change: (selection: Selection) => Selection): Report {
  const changed = (shelf: Shelf) => report[shelf].map(change).filter((selection) => selection.members.length > 0);
  return { ...report, columns: changed('columns'), rows: changed('rows'), pages: changed('pages') };
}

export const withMembers = (report: Report, target: Selection, members: string[]) =>
  mapSelections(report, (selection) => (selection === target ? { ...selection, members } : selection));

export const withSelection = (report: Report, shelf: Shelf, selection: Selection): Report => ({ ...report, [shelf]: [...report[shelf], selection] });

export const moved = (report: Report, selection: Selection, shelf: Shelf) => withSelection(withMembers(report, selection, []), shelf, selection);

export const swapped = (report: Report): Report => ({
  ...report,
  columns: report.rows,
  rows: report.columns,
  totalRow: report.totalColumn,
  totalColumn: report.totalRow,
  showEmptyRows: report.showEmptyColumns,
  showEmptyColumns: report.showEmptyRows,
  nonEmptyCrossJoinRows: report.nonEmptyCrossJoinColumns,
  nonEmptyCrossJoinColumns: report.nonEmptyCrossJoinRows,
});

/** Adds a member or a level where its hierarchy is; a new hierarchy goes on the rows, or the columns if it is Measures. */
export function including(cube: Cube, report: Report, name: string): Report {
  const hierarchy = hierarchyOf(cube, { members: [name] });
  const selection = hierarchy && selectionIn(cube, report, hierarchy);
  if (!selection) {
    return withSelection(report, isMeasure(name) ? 'columns' : 'rows', { members: [name] });
  }

  const holdsOnlyOne = isMeasure(name) && report.pages.includes(selection);
  return selection.members.includes(name) ? report : withMembers(report, selection, holdsOnlyOne ? [name] : [...selection.members, name]);
}

export const excluding = (report: Report, name: string) =>
  mapSelections(report, (selection) => ({ ...selection, members: selection.splits === name ? [] : selection.members.filter((member) => member !== name) }));

export function renamed(report: Report, from: string, to: string): Report {
  const rename = (text: string) => text.split(from).join(to);
  return {
    ...mapSelections(report, ({ members, expanded, splits }) => ({ members: members.map(rename), expanded: expanded?.map(rename), splits: splits && rename(splits) })),
    members: report.members.map((member) => ({ ...member, formula: rename(member.formula) })),
  };
}

/** Shows a measure that is being edited beside the report's own. */
export function withDraft(report: Report, draft: MemberFormula): Report {
  const target = [...report.columns, ...report.rows].find((selection) => selection.members.some(isMeasure));
  return target ? { ...withMembers(report, target, [...target.members, uniqueNameOf(draft)]), members: [...report.members, draft] } : report;
}
