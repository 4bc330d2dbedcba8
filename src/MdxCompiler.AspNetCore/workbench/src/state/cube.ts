import type { Cube, Hierarchy, Level, MemberFormula, Selection } from '../api/types';

export const measures = 'Measures';

export const quote = (name: string) => `[${name.replaceAll(']', ']]')}]`;

export const uniqueNameOf = ({ dimension, name }: MemberFormula) => `${quote(dimension)}.${quote(name)}`;

export const isMeasure = (uniqueName: string) => uniqueName.startsWith(`${quote(measures)}.`);

export const hierarchiesOf = (cube: Cube) => cube.dimensions.flatMap((dimension) => dimension.hierarchies);

export const levelsOf = (hierarchy: Hierarchy): Level[] => hierarchy.levels.filter((level) => level.name !== '(All)');

export const isTime = (cube: Cube, hierarchy: Hierarchy) => cube.dimensions.some((dimension) => dimension.isTime && dimension.hierarchies.includes(hierarchy));

export const iconOf = (cube: Cube, hierarchy: Hierarchy) => (hierarchy.name === measures ? 'hashtag' : isTime(cube, hierarchy) ? 'calendar-days' : 'sitemap');

const bracketedName = /\[(?:[^\]]|\]\])*\]/g;

/** The last part of a unique name; undefined for any other expression. */
export function lastNameOf(mdx: string): string | undefined {
  const parts = mdx.match(bracketedName);
  return parts?.join('.') === mdx ? parts.at(-1)?.slice(1, -1).replaceAll(']]', ']') : undefined;
}

/** The hierarchy of a selection, going by the first one that it names. */
export function hierarchyOf(cube: Cube, selection: Selection): Hierarchy | undefined {
  const all = hierarchiesOf(cube);
  const names = selection.members[0]?.toLowerCase().match(bracketedName) ?? [];
  return names.flatMap((name) => all.filter((hierarchy) => hierarchy.uniqueName.toLowerCase() === name))[0];
}
