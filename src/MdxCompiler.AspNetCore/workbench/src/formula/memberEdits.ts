// Saving and deleting members. Shared ones live in the catalog; a report's own live in its definition, saved or not.
import { api } from '../api/api';
import { Refusal } from '../api/http';
import type { MemberEntry, MemberFormula, MemberKey, Report, Usage } from '../api/types';
import { uniqueNameOf } from '../state/cube';
import { excluding, including, renamed } from '../state/reports';
import type { Session } from '../state/session';

const nothing = { offset: 0, limit: 0 };

const keyOf = (session: Session, { definition: { name, dimension } }: MemberEntry): MemberKey => ({ cube: session.cube.name, name, dimension });

const isSame = (member: MemberFormula, entry?: MemberEntry) => uniqueNameOf(member) === entry?.uniqueName;

const withName = async (report: Report, entry: MemberEntry, name: string) =>
  (name === entry.definition.name ? report : api.renameMember(report, entry.uniqueName, name));

export async function saveShared(session: Session, member: MemberFormula, old?: MemberEntry): Promise<void> {
  const uniqueName = uniqueNameOf(member);
  if (old) {
    // The server finds every spelling, but only of a valid member. Otherwise, and in the steps to undo, just the unique name is replaced.
    const shown = session.report;
    const rewritten = old.errors.length === 0 ? await withName(shown, old, member.name) : undefined;
    await session.editCatalog(
      () => api.updateMember(keyOf(session, old), old.version, member),
      (report) => (rewritten && report === shown ? rewritten : renamed(report, old.uniqueName, uniqueName)));
    return;
  }

  await api.defineMember(session.cube.name, member);
  await session.reloadCatalog();
  session.change(including(session.cube, session.report, uniqueName));
}

export async function saveOwn(session: Session, member: MemberFormula, old?: MemberEntry): Promise<void> {
  const { cube, report } = session;
  const uniqueName = uniqueNameOf(member);
  if (session.members.some((other) => other.uniqueName !== old?.uniqueName && other.uniqueName.toLowerCase() === uniqueName.toLowerCase())) {
    throw new Refusal(`The name '${member.name}' is already taken in dimension '${member.dimension}'.`);
  }

  const next = old
    ? await withName({ ...report, members: report.members.map((other) => (isSame(other, old) ? { ...member, name: other.name } : other)) }, old, member.name)
    : including(cube, { ...report, members: [...report.members, member] }, uniqueName);

  // A report of just this member is refused if the member is invalid.
  await api.table({ report: { ...next, columns: [{ members: [uniqueName] }], rows: [], pages: [] } }, nothing, nothing);
  await keep(session, next);
}

export async function deleteMember(session: Session, entry: MemberEntry): Promise<void> {
  const users = ownUsers(session, entry);
  if (users.length > 0) {
    throw new Refusal(`${entry.uniqueName} is used by ${users.map((user) => user.name).join(', ')}.`);
  }

  await (entry.kind === 'ReportSpecific'
    ? keep(session, { ...excluding(session.report, entry.uniqueName), members: session.report.members.filter((member) => !isSame(member, entry)) })
    : session.editCatalog(() => api.deleteMember(keyOf(session, entry), entry.version), (report) => excluding(report, entry.uniqueName)));
}

export const moveToReport = (session: Session, entry: MemberEntry) => session.editCatalog(
  () => api.moveMember(keyOf(session, entry), session.report.name),
  (report) => ({ ...report, members: [...report.members, entry.definition] }));

export const usageOf = async (session: Session, entry: MemberEntry): Promise<Usage> =>
  entry.kind === 'ReportSpecific' ? { members: ownUsers(session, entry), reports: [] } : api.usage(keyOf(session, entry));

function ownUsers({ report }: Session, entry: MemberEntry): MemberKey[] {
  return report.members
    .filter((member) => !isSame(member, entry) && member.formula.toLowerCase().includes(entry.uniqueName.toLowerCase()))
    .map(({ name, dimension }) => ({ cube: report.cube, name, dimension, report: report.name }));
}

async function keep(session: Session, report: Report): Promise<void> {
  if (session.saved && session.canEdit) {
    await session.save(report, session.saved);
  } else {
    session.change(report);
  }
}
