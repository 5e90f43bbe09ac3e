// Syntax trees. Most questions are about a file's top level, so a tree can leave its bodies in the arena until they are read.
import { once } from '@nx-strata/model';
// strata-ignore banned-package -- reads the parser's own code, and nothing of the workspace
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import type * as Oxc from 'oxc-parser';
import { type Arena, arena, type Dialect } from './arena';
import { parsePlainly } from './plain';

export type Tree = Pick<Oxc.ParseResult, 'program' | 'comments' | 'errors'>;

type Read<Result> = (address: number) => Result;

interface Body extends Oxc.Span {
  type: string;
  body: Oxc.Node[];
}

/** The parts of the parser's own reader. */
interface Reader {
  /** Points it at the file in the arena. */
  open(bytes: Uint8Array, script: string, sourceStart: number, sourceLength: number): void;
  program: Read<Oxc.Program>;
  comments: Read<Oxc.Comment[]>;
  errors: Read<Oxc.OxcError[]>;
}

/** Where the reader fills in the members of a class or an interface. */
const MEMBERS = /\((_\d+)\.body = (deserializeVec(?:ClassElement|TSSignature))\((_\d+ \+ 16)\)\)/g;

/**
 * The reader exports one function, which builds everything at once. So it is compiled with these
 * lines after it, which hand out its parts and let `fill` decide when a function's body is built.
 * Nodes without decorators share one list, since V8 builds a literal that holds another far more slowly.
 */
const HOOKS = `
const NO_DECORATORS = [];
const readFunctionBody = deserializeFunctionBody;
const readStatements = (address) => readFunctionBody(address).body;
deserializeFunctionBody = (address) => {
  const node = { type: 'BlockStatement', body: null, start: int32[address >> 2], end: int32[(address >> 2) + 1] };
  return fill(node, readStatements, address);
};
resetBuffer = () => {};
return {
  open: (...file) => deserializeWith(...file, () => {}),
  program: deserializeProgram,
  comments: (address) => deserializeVecComment(address + 144),
  errors: (address) => deserializeVecError(address + 272),
};`;

const reader = once((): Reader => {
  const filename = require.resolve('oxc-parser/src-js/generated/deserialize/ts.js');
  const code = readFileSync(filename, 'utf8')
    .replaceAll('\nexport function', '\nfunction')
    .replaceAll('decorators: [],', 'decorators: NO_DECORATORS,')
    .replace(MEMBERS, '($1 = fill($1, $2, $3))');
  return compileFunction(`'use strict';${code}${HOOKS}`, ['fill'], { filename })(fill) as Reader;
});

/** The tree that is being read. */
let current: ArenaTree;

function fill(node: Body, read: Read<Oxc.Node[]>, address: number): Body {
  if (current.isLazy) return new DeferredBody(node, read, address);
  node.body = read(address);
  return node;
}

/** It holds no closure: V8 puts one that is assigned to a field in the old heap, and the whole tree would follow it there. */
class DeferredBody implements Body {
  declare readonly type: string;
  declare readonly start: number;
  declare readonly end: number;
  readonly #place: { tree: ArenaTree; read: Read<Oxc.Node[]>; address: number; nodes: Oxc.Node[] | undefined };

  constructor({ type, start, end }: Body, read: Read<Oxc.Node[]>, address: number) {
    this.type = type;
    this.start = start;
    this.end = end;
    this.#place = { tree: current, read, address, nodes: undefined };
  }

  get body(): Oxc.Node[] {
    const place = this.#place;
    if (!place.nodes) place.tree.open();
    return (place.nodes ??= place.read(place.address));
  }
}

class ArenaTree implements Tree {
  readonly program: Oxc.Program;
  readonly errors: Oxc.OxcError[];
  #comments?: Oxc.Comment[];
  #parse = -1;
  #address = 0;

  constructor(
    readonly memory: Arena,
    private readonly script: string,
    private readonly dialect: Dialect,
    readonly isLazy: boolean,
  ) {
    const address = this.open();
    this.program = reader().program(address);
    this.errors = reader().errors(address);
  }

  get comments(): Oxc.Comment[] {
    return (this.#comments ??= reader().comments(this.open()));
  }

  /** Parses the file again if another has taken its place. Returns the address of the result. */
  open(): number {
    const { memory, script } = this;
    if (this.#parse === memory.parses) return this.#address;
    this.#address = memory.parse(script, this.dialect, true);
    this.#parse = memory.parses;
    reader().open(memory.bytes, script, memory.sourceStart, memory.sourceLength);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    return this.#address;
  }
}

/** A lazy tree is for use before the next file is parsed. After that it is still right, but slow. */
export function parseTree(script: string, dialect: Dialect, isLazy: boolean): Tree {
  const memory = arena();
  return memory ? new ArenaTree(memory, script, dialect, isLazy) : parsePlainly(script, dialect);
}
