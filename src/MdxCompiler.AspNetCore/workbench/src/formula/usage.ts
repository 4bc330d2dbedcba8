import type { MemberEntry, MemberKey } from '../api/types';
import type { Session } from '../state/session';
import { button, counted, h, icon, type Action } from '../ui/dom';
import { usageOf } from './memberEdits';

export interface UsageTargets { edit: (entry: MemberEntry) => unknown; moveToReport: Action }

/** Says where a member is used, and offers to make it report-specific where that is possible. */
export async function describeUsage(session: Session, entry: MemberEntry, targets: UsageTargets): Promise<HTMLElement> {
  const { members, reports } = await usageOf(session, entry);
  const here = session.saved?.definition.name;
  const canMove = entry.kind === 'UserDefined' && session.canEdit && here !== undefined
    && reports.every((name) => name === here) && members.every((key) => key.report === here);
  const uses = [members.length > 0 && counted(members.length, 'formula'), reports.length > 0 && counted(reports.length, 'saved report')].filter(Boolean);

  function memberTag(key: MemberKey): HTMLElement {
    const isHere = key.report === undefined || key.report === session.report.name;
    const user = isHere ? session.members.find(({ definition }) => definition.name === key.name && definition.dimension === key.dimension) : undefined;
    return user
      ? button({ class: 'tag' }, () => targets.edit(user), icon('square-root-variable'), key.name)
      : h('span', { class: 'tag' }, icon('square-root-variable'), `${key.name} (${key.report ?? key.dimension})`);
  }

  return h('div', { class: 'usage', role: 'group', 'aria-label': 'Where it is used' },
    h('span', {}, uses.length > 0 ? `Used by ${uses.join(' and ')}` : 'No other formula or saved report uses it.'),
    ...members.map(memberTag),
    ...reports.map((name) => h('span', { class: 'tag' }, icon('table'), name)),
    canMove && button({ class: 'link' }, targets.moveToReport, 'Make it specific to this report'));
}
