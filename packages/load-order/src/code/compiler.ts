import { boundNames, nameOf, walk } from '@nx-strata/source';
import type { Node } from 'oxc-parser';
import type { FunctionCode, FunctionRef, Op } from './ops';

/** Deeper code is left out, so that neither compiling nor following it can overflow the stack. */
const MAX_NESTING = 120;

/** The state of compiling one file. */
export class Compiler {
  /** The names that are assigned somewhere in the code at hand, whose value is therefore never known. */
  assigned: ReadonlySet<string> = new Set();
  /** The local names of what is imported from Angular. */
  readonly angular = new Set<string>();
  #inFunction = false;
  #nesting = 0;

  /** Without `bodies`, the outermost functions are only referred to. */
  constructor(
    readonly script: string,
    private readonly compileExpression: (compiler: Compiler, node: Node | null | undefined) => Op,
    private readonly bodies?: Record<number, FunctionCode>,
  ) {}

  /** Statements and expressions hold each other, so one of the two is passed in. */
  expression(node: Node | null | undefined): Op {
    return this.compileExpression(this, node);
  }

  nested(compile: () => Op, tooDeep: Op = 0): Op {
    if (this.#nesting >= MAX_NESTING) return tooDeep;
    this.#nesting++;
    const op = compile();
    this.#nesting--;
    return op;
  }

  functionAt(node: Node, compile: () => FunctionCode): FunctionRef {
    if (this.#inFunction) return compile();
    if (this.bodies) {
      const outer = this.assigned;
      [this.#inFunction, this.assigned] = [true, assignedNames(node)];
      this.bodies[node.start] = compile();
      [this.#inFunction, this.assigned] = [false, outer];
    }
    return node.start;
  }
}

export function keyOf(key: Node, computed: boolean): string | undefined {
  if (key.type === 'Literal' && typeof key.value === 'number') return String(key.value);
  return key.type === 'PrivateIdentifier' ? `#${key.name}` : nameOf(key, computed);
}

export function assignedNames(root: Node): Set<string> {
  const names = new Set<string>();
  const declared = new Set<string>();
  const add = (target: Node): void => boundNames(target).forEach((name) => names.add(name));
  walk(root, (node) => {
    if (node.type === 'AssignmentExpression') add(node.left);
    else if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') add(node.left);
    else if (node.type === 'UpdateExpression') add(node.argument);
    else if (node.type === 'VariableDeclaration' && node.kind === 'var') {
      // Declaring a `var` again assigns to it.
      for (const name of node.declarations.flatMap(({ id }) => boundNames(id))) {
        (declared.has(name) ? names : declared).add(name);
      }
    }
  });
  return names;
}
