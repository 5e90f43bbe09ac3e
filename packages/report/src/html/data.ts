// What the HTML report hands to its page. Every string is already printable.
import type { Finding, Hop, Suggestion, Summary } from '@nx-strata/model';
import type { Picture } from '../architecture/picture';

export interface PageData {
  name: string;
  summary: Summary;
  /** The rules that ran, with what each reports. */
  rules: Record<string, string>;
  /** One per stack of layers, and one by depth unless a stack covers the workspace. */
  views: View[];
  /** Errors first. */
  findings: PageFinding[];
  /** Paths and specifiers, which `Evidence` refers to by index. */
  strings: string[];
}

export interface View {
  name: string;
  layered: boolean;
  /** Highest first. */
  bands: Band[];
  /** Highest first, so an edge to an earlier node points up. */
  nodes: ViewNode[];
  edges: ViewEdge[];
}

export interface Band {
  name: string;
  /** False for the bands of depth, and of what is in no layer. */
  declared: boolean;
  isolated?: boolean;
  reason?: string;
}

export interface ViewNode {
  id: string;
  name: string;
  band: number;
  /** Its depth inside its band, 0 for the lowest. */
  row: number;
  files: number;
  /** Absent for the files in no project. */
  project?: { root: string; type: string; tags: string[] };
  microfrontend: boolean;
  /** Indexes in `PageData.findings`. */
  findings: number[];
}

export type Fault = 'upward' | 'isolated' | 'cycle' | 'rule';

export type Evidence = [file: number, line: number, specifier: number, kind?: string];

export interface ViewEdge {
  from: number;
  to: number;
  kind: string;
  federated: boolean;
  /** Of a cycle's edges, those that point up are its faults. */
  fault?: Fault;
  cyclic: boolean;
  /** A longer path leads the same way, so a picture can do without it. */
  implied: boolean;
  imports: number;
  /** The imports, those at fault first. Cut short in a very large workspace. */
  evidence: Evidence[];
  declared: Pick<Hop, 'file' | 'line' | 'note'>[];
  findings: number[];
}

export interface PageFinding extends Omit<Finding, 'path' | 'suggestions'> {
  /** Its fingerprint, so that a link to it works in later reports too. */
  id: string;
  frame?: Frame;
  chainTitle?: string;
  /** A number stands for that many steps left out. */
  path: (PageHop | number)[];
  /** Its cycle, when its best fix has no picture. */
  picture?: Picture;
  /** Alternatives, best first. */
  fixes: Fix[];
}

export interface Frame {
  firstLine: number;
  lines: string[];
  /** Offsets in the finding's own line. */
  mark: [start: number, end: number];
}

export interface PageHop extends Hop {
  code?: string;
}

export interface Fix {
  /** One suggestion, or a series to apply in order. */
  steps: Suggestion[];
  before?: Picture;
  after?: Picture;
}
