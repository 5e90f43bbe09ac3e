import { boundNames, unwrap } from '@nx-strata/source';
import type { Node } from 'oxc-parser';
import { type Compiler, keyOf } from './compiler';
import { all, type Op } from './ops';

export type Bind = (name: string, value: Op) => Op;

/** A name that no code can spell, for a value that is about to be taken apart. */
export function temporaryAt(node: Node): string {
  return `#${node.start}`;
}

export function isTemporary(name: string): boolean {
  return name.startsWith('#');
}

/** Turns a destructuring into one plain binding per name. */
export function compilePattern(compiler: Compiler, pattern: Node | null, value: Op, bind: Bind): Op[] {
  const unknown = (rest: Node): Op[] => boundNames(rest).map((name) => bind(name, 0));
  switch (pattern?.type) {
    case 'Identifier':
      return [bind(pattern.name, compiler.assigned.has(pattern.name) ? all([value]) : value)];
    case 'TSParameterProperty':
      return compilePattern(compiler, pattern.parameter, value, bind);
    case 'AssignmentPattern': {
      const right = unwrap(pattern.right);
      const isEmpty =
        pattern.left.type === 'ObjectPattern' && right.type === 'ObjectExpression' && right.properties.length === 0;
      return compilePattern(
        compiler,
        pattern.left,
        ['default', value, isEmpty ? ['empty'] : compiler.expression(right)],
        bind,
      );
    }
    case 'ObjectPattern': {
      const whole = temporaryAt(pattern);
      const parts = pattern.properties.flatMap((item) => {
        const key = item.type === 'Property' ? keyOf(item.key, item.computed) : undefined;
        if (item.type !== 'Property' || key === undefined) return unknown(item.type === 'Property' ? item.value : item);
        return compilePattern(compiler, item.value, ['get', ['name', whole, item.start], key, item.start], bind);
      });
      return [bind(whole, ['use', 'unpack', value]), ...parts];
    }
    case 'ArrayPattern':
      return [['use', 'iterate', value], ...unknown(pattern)];
    default:
      return pattern ? unknown(pattern) : [];
  }
}
