import type { Files } from '@nx-strata/testing';

/** Files to write, with null for one to delete. A function edits the JSON that is there. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- any JSON
export type Change = Record<string, Files[string] | null | ((json: any) => unknown)>;

/** A corner of a workspace that passes, and a change to it that makes a full check fail. */
export interface Mutation {
  name: string;
  rule: string;
  /** As `scaffold` takes them. The tags `low` and `high` are layers. */
  projects: string;
  given: Change;
  /** Findings of `given` are in the baseline. With two changes, each passes alone, as two branches before a merge. */
  changes: [Change] | [Change, Change];
}

/** Makes a mutation whose projects are `a`, `b` and `c`, which no other has. */
export type Recipe = (a: string, b: string, c: string) => Mutation;

export const index = (project: string): string => `libs/${project}/src/index.ts`;

export const imports = (project: string): string => `import '@acme/${project}';\n`;
