import { api } from '../api/api';
import type { Heading, Hierarchy, MemberEntry, Report } from '../api/types';
import { hierarchiesOf, isMeasure, levelsOf, measures, uniqueNameOf } from '../state/cube';
import { excluding, hierarchiesFor, shows, unusedHierarchies } from '../state/reports';
import type { Session } from '../state/session';
import { openMenu, type MenuEntry } from '../ui/menu';
import type { GridActions } from './grid';

/** Under each heading: the label, the kind, and the period to go back by. */
const calculations: Record<string, [string, string, string?][]> = {
  'Over the rows': [
    ['% of total', 'PercentOfTotal'], ['Cumulative sum', 'CumulativeSum'], ['Cumulative sum, with empty rows', 'CumulativeSumThroughEmpty'], ['Linear trend', 'LinearTrend'],
  ],
  Statistics: [['Average', 'Average'], ['Median', 'Median'], ['Min', 'Min'], ['Max', 'Max']],
  'Time ago': [
    ['Previous period', 'TimeAgo'], ['Change from previous period', 'TimeAgoChange'], ['% change from previous period', 'TimeAgoPercentChange'],
    ['A year ago', 'TimeAgo', 'Year'], ['Change from a year ago', 'TimeAgoChange', 'Year'], ['% change from a year ago', 'TimeAgoPercentChange', 'Year'],
  ],
};

/** The drills and calculations that the grid offers. The members of a typed query have no drills, and so no menus. */
export class GridMenus implements GridActions {
  constructor(private readonly session: Session, private readonly edit: (entry: MemberEntry) => unknown) {}

  readonly isDraft = (heading: Heading) => this.session.draft !== undefined && heading.uniqueName === uniqueNameOf(this.session.draft);

  readonly toggle = ({ uniqueName, drills }: Heading) => this.derive((report) => (drills?.isExpanded ? api.collapse(report, uniqueName) : api.drillInto(report, uniqueName)));

  readonly heading = (anchor: HTMLElement, position: Heading[], isTotal: boolean) => {
    const heading = position.at(-1);
    if (heading?.drills && !this.isDraft(heading)) {
      openMenu(anchor, isTotal ? [this.across(position)] : this.headingMenu(heading, position));
    }
  };

  readonly cell = (anchor: HTMLElement, members: Heading[]) => {
    if (members.length > 0 && !members.some(this.isDraft)) {
      openMenu(anchor, [this.across(members), this.through(members)]);
    }
  };

  private headingMenu(heading: Heading, position: Heading[]): MenuEntry[] {
    const { session } = this;
    const { uniqueName, drills } = heading;
    const entry = session.members.find((member) => member.uniqueName === uniqueName);
    const into = isMeasure(uniqueName)
      ? { items: this.levels(unusedHierarchies(session.cube, session.report), (report, level) => api.drillInto(report, uniqueName, level)) }
      : { run: () => this.toggle(heading) };
    return [
      drills?.isExpanded
        ? { label: 'Collapse', icon: 'compress', run: () => this.toggle(heading) }
        : drills?.canDrillInto && { label: 'Drill into', icon: 'arrow-turn-down', ...into },
      !isMeasure(uniqueName) && this.across(position),
      isMeasure(uniqueName) && { label: 'Add calculation', icon: 'calculator', items: this.calculationsOf(uniqueName) },
      entry && { label: 'Formula', icon: 'square-root-variable', run: () => this.edit(entry) },
      shows(session.report, uniqueName) && { label: 'Remove', icon: 'xmark', run: () => session.change(excluding(session.report, uniqueName)) },
    ];
  }

  private across(members: Heading[]): MenuEntry {
    const { cube, report } = this.session;
    const items = this.levels(hierarchiesFor(cube, report, 'rows'), (current, level) => api.drillAcross(current, namesOf(members), level));
    return members.every((member) => member.drills?.canDrillAcross) && { label: 'Drill across', icon: 'arrows-split-up-and-left', items };
  }

  private through(members: Heading[]): MenuEntry {
    const items = this.levels(hierarchiesOf(this.session.cube), (report, level) => api.drillThrough(report, namesOf(members), level));
    return members.every((member) => member.drills?.canDrillThrough) && { label: 'Drill through', icon: 'list', items };
  }

  private levels(hierarchies: Hierarchy[], drill: (report: Report, level: string) => Promise<Report>): MenuEntry[] {
    return hierarchies.filter((hierarchy) => hierarchy.name !== measures).map((hierarchy) => {
      const items = levelsOf(hierarchy).map((level) => ({ label: level.caption, run: () => this.derive((report) => drill(report, level.uniqueName)) }));
      return items.length === 1 ? { ...items[0], label: hierarchy.name } : { label: hierarchy.name, items: [hierarchy.name, ...items] };
    });
  }

  private calculationsOf(measure: string): MenuEntry[] {
    return Object.entries(calculations).flatMap(([heading, kinds]) => [
      heading,
      ...kinds.map(([label, kind, period]) => ({ label, run: () => this.derive((report) => api.addCalculation(report, { kind, measure, period })) })),
    ]);
  }

  // If the report has changed while the server worked, the answer is about one that is no longer shown.
  private async derive(step: (report: Report) => Promise<Report>): Promise<void> {
    const { report } = this.session;
    const next = await step(report);
    if (this.session.report === report) {
      this.session.change(next);
    }
  }
}

const namesOf = (members: Heading[]) => members.map((member) => member.uniqueName);
