// The bodies of the HTTP API, as far as the workbench uses them.

export interface Finding { code: string; severity: 'Error' | 'Warning'; message: string; origin?: string; line: number; column: number; start: number; length: number }

export interface Cube { name: string; dimensions: Dimension[] }
export interface Dimension { name: string; isTime: boolean; hierarchies: Hierarchy[] }
export interface Hierarchy { name: string; uniqueName: string; caption: string; levels: Level[] }
export interface Level { name: string; uniqueName: string; caption: string; memberCount: number; properties: string[] }
export interface Member { uniqueName: string; caption: string; isCalculated: boolean; childCount: number }
export interface MemberPage { count: number; offset: number; members: Member[] }

export type MemberKind = 'Predefined' | 'UserDefined' | 'ReportSpecific';
export interface MemberFormula { name: string; formula: string; dimension: string; format?: string }
export interface MemberKey { cube: string; name: string; dimension: string; report?: string }
export interface MemberEntry { kind: MemberKind; uniqueName: string; definition: MemberFormula; annotations: { group?: string }; version: string; errors: Finding[] }
export interface Usage { members: MemberKey[]; reports: string[] }

export interface Selection { members: string[]; expanded?: string[]; splits?: string }
export interface Report {
  name: string;
  cube: string;
  columns: Selection[];
  rows: Selection[];
  pages: Selection[];
  members: MemberFormula[];
  showEmptyRows?: boolean;
  showEmptyColumns?: boolean;
  nonEmptyCrossJoinRows?: boolean;
  nonEmptyCrossJoinColumns?: boolean;
  totalRow?: boolean;
  totalColumn?: boolean;
}
export interface ReportEntry { definition: Report; version: string; errors: Finding[] }
export interface Calculation { kind: string; measure: string; period?: string }

export type Source = { mdx: string } | { report: Report };
export interface Range { offset: number; limit: number }
export interface Drills { canDrillInto: boolean; isExpanded: boolean; canDrillAcross: boolean; canDrillThrough: boolean }
export interface Heading { uniqueName: string; caption: string; depth: number; isCalculated: boolean; drills?: Drills }
export interface Axis { hierarchies: string[]; count: number; totals: number; offset: number; positions: Heading[][] }
export interface Cell { text: string; number?: number; html?: string; error?: string }
export interface Table { mdx: string; columns: Axis; rows: Axis; cells: Cell[][]; ms: number; warnings?: string[] }

export interface FormulaPlace { cube: string; dimension: string; name?: string; otherMembers: MemberFormula[] }
export interface EditorText { text: string; position?: number; formula?: FormulaPlace }
export interface Token { start: number; end: number; kind: string }
export interface Choice { label: string; kind: string; insertText: string; start: number; detail?: string; description?: string }
export interface Choices { start: number; end: number; items: Choice[] }
export interface Signature { label: string; description: string; parameters: { start: number; end: number }[]; activeParameter?: number }
export interface Call { start: number; signatures: Signature[]; activeSignature: number }
