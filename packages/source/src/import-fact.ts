import type { EdgeKind, ImportForm } from '@nx-strata/model';

/** The files that one `import.meta.glob` or `require.context` takes in. */
export type FileSelection =
  { globs: string[]; base?: string } | { folder: string; deep: boolean; regex?: [string, string] };

/** An import as the text states it, before it is resolved. */
export interface FoundImport {
  specifier: string;
  form: ImportForm;
  /** By syntax alone. */
  kind: EdgeKind;
  start: number;
  end: number;
  selection?: FileSelection;
}
