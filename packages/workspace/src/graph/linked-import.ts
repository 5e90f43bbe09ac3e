import type { EdgeKind, Import, ImportForm, Project, Resolution, SourceFile } from '@nx-strata/model';
import type { ImportFact } from '@nx-strata/source';

type ElisionJudge = (edge: Import) => boolean;

/** There may be a million, so each field is written once: `declare` spares it a first value of undefined. */
export class LinkedImport implements Import {
  declare readonly from: SourceFile;
  declare readonly specifier: string;
  declare readonly form: ImportForm;
  declare private readonly ownLine: number;
  declare private readonly ownColumn: number;
  declare readonly start: number;
  declare readonly end: number;
  declare resolution: Resolution;
  declare target: SourceFile | null;
  declare toProject: Project | undefined;
  declare written: EdgeKind;
  declare federated: boolean;
  /** Whether the compiler erases it, or until `kind` is first read the way to find out. */
  declare erased: boolean | ElisionJudge;

  constructor(from: SourceFile, fact: ImportFact, { resolution, target, project }: Destination, written: EdgeKind) {
    this.from = from;
    this.specifier = fact[0];
    this.form = fact[1];
    this.ownLine = fact[3];
    this.ownColumn = fact[4];
    this.start = fact[5];
    this.end = fact[6];
    this.resolution = resolution;
    this.target = target;
    this.toProject = project;
    this.written = written;
    this.federated = false;
    this.erased = false;
  }

  get line(): number {
    located.add(this.from);
    return this.ownLine;
  }

  get column(): number {
    located.add(this.from);
    return this.ownColumn;
  }

  get kind(): EdgeKind {
    if (typeof this.erased === 'function') this.erased = this.erased(this);
    return this.erased ? 'type' : this.written;
  }
}

/** What all the imports of one resolution share. */
export interface Destination {
  resolution: Resolution;
  target: SourceFile | null;
  project: Project | undefined;
  isTooling: boolean;
  /** A declaration file with no JavaScript beside it has nothing to load. */
  isDeclaration: boolean;
}

/** Whether reading an import's `kind` may parse its file. */
export function isUndecided(edge: Import): boolean {
  return edge instanceof LinkedImport && typeof edge.erased === 'function';
}

const located = new WeakSet<SourceFile>();

/** Whether anyone has asked where one of a file's imports stands. A result that has not holds when they move. */
export function isLocated(file: SourceFile): boolean {
  return located.has(file);
}
