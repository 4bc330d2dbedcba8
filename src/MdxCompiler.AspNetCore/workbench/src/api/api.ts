import { json, send } from './http';
import type {
  Calculation, Call, Choices, Cube, EditorText, Finding, MemberEntry, MemberFormula, MemberKey, MemberPage, Range, Report, ReportEntry, Source, Table, Token, Usage,
} from './types';

const derive = (step: string, body: object) => json<Report>('POST', `reports/${step}`, { body });

export const api = {
  cubes: () => json<{ cubes: Cube[] }>('GET', 'cubes'),
  permissions: () => json<{ canEdit: boolean }>('GET', 'permissions'),
  members: (cube: string, parent: string, offset = 0, search?: string, limit?: number) =>
    json<MemberPage>('GET', 'members', { query: { cube, parent, offset, search, limit } }),

  table: (source: Source, rows: Range, columns: Range, signal?: AbortSignal) => json<Table>('POST', 'table', { body: { ...source, rows, columns }, signal }),
  csv: async (source: Source) => (await send('POST', 'csv', { body: source })).blob(),
  explain: (source: Source, signal: AbortSignal) => json<{ generatedCode: string }>('POST', 'explain', { body: source, signal }),

  check: (body: EditorText) => json<{ diagnostics: Finding[] }>('POST', 'check', { body }),
  complete: (body: EditorText, signal: AbortSignal) => json<Choices>('POST', 'complete', { body, signal }),
  signature: (body: EditorText, signal: AbortSignal) => json<{ call?: Call }>('POST', 'signature', { body, signal }),
  classify: (body: EditorText, signal: AbortSignal) => json<{ tokens: Token[] }>('POST', 'classify', { body, signal }),

  drillInto: (report: Report, member: string, level?: string) => derive('drill-into', { report, member, level }),
  collapse: (report: Report, member: string) => derive('collapse', { report, member }),
  drillAcross: (report: Report, cell: string[], level: string) => derive('drill-across', { report, cell, level }),
  drillThrough: (report: Report, cell: string[], level: string) => derive('drill-through', { report, cell, level }),
  addCalculation: (report: Report, calculation: Calculation) => derive('add-calculation', { report, calculation }),
  renameMember: (report: Report, member: string, name: string) => derive('rename-member', { report, member, name }),

  calculatedMembers: (cube: string) => json<{ members: MemberEntry[] }>('GET', 'catalog/members', { query: { cube } }),
  usage: (key: MemberKey) => json<Usage>('GET', 'catalog/members/usage', { query: { ...key } }),
  defineMember: (cube: string, body: MemberFormula) => json<MemberEntry>('POST', 'catalog/members', { query: { cube }, body }),
  updateMember: (key: MemberKey, version: string, body: MemberFormula) => json<MemberEntry>('PUT', 'catalog/members', { query: { ...key, version }, body }),
  deleteMember: (key: MemberKey, version: string) => send('DELETE', 'catalog/members', { query: { ...key, version } }),
  moveMember: (key: MemberKey, toReport: string) => json<MemberEntry>('POST', 'catalog/members/move', { query: { ...key, toReport } }),

  reports: (cube: string) => json<{ reports: ReportEntry[] }>('GET', 'catalog/reports', { query: { cube } }),
  addReport: (body: Report) => json<ReportEntry>('POST', 'catalog/reports', { body }),
  updateReport: ({ definition: { cube, name }, version }: ReportEntry, body: Report) =>
    json<ReportEntry>('PUT', 'catalog/reports', { query: { cube, name, version }, body }),
  deleteReport: ({ definition: { cube, name }, version }: ReportEntry) => send('DELETE', 'catalog/reports', { query: { cube, name, version } }),
};
