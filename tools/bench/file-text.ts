import type { Random } from './random';

/** A module of the generated workspace: it exports a class and an interface named after it. */
export interface Unit {
  name: string;
  file: string;
}

export interface Use {
  unit: Unit;
  specifier: string;
  as: 'value' | 'type' | 'unmarked-type' | 'lazy';
}

const VERBS = ['load', 'save', 'find', 'merge', 'render', 'check', 'format', 'archive', 'publish', 'count'];

/** A service of about 4 KB on average, the size of a file in a large Angular or Nest workspace. */
export function unitText({ name }: Unit, uses: Use[], random: Random): string {
  const imports = uses.flatMap(({ unit, specifier, as }) => {
    if (as === 'lazy') return [];
    const names = {
      value: `{ ${unit.name} }`,
      type: `type { ${unit.name}Options }`,
      'unmarked-type': `{ ${unit.name}Options }`,
    };
    return `import ${names[as]} from '${specifier}';`;
  });
  const members = uses.map(({ unit, specifier, as }, at) => {
    if (as === 'lazy') return `  readonly page${at} = () => import('${specifier}').then((m) => m.${unit.name});`;
    return as === 'value'
      ? `  private readonly part${at} = inject(${unit.name});`
      : `  settings${at}?: ${unit.name}Options;`;
  });
  const methods = Array.from({ length: 1 + random.below(random.chance(0.1) ? 24 : 7) }, (_, at) =>
    methodText(name, at, random),
  );
  return `import { inject, Injectable } from '@angular/core';
${imports.join('\n')}

export interface ${name}Options {
  id: string;
  title?: string;
  tags: readonly string[];
  limit: number;
}

const DEFAULTS: ${name}Options = { id: '${name}', tags: [], limit: ${10 + random.below(90)} };

@Injectable({ providedIn: 'root' })
export class ${name} {
${members.join('\n')}
  private readonly seen = new Map<string, ${name}Options>();

${methods.join('\n\n')}
}
`;
}

function methodText(owner: string, index: number, random: Random): string {
  const verb = random.pick(VERBS);
  return `  /**
   * Tries to ${verb} the items that match the options, and remembers each one for the next call.
   * @returns the items whose tags are within the limit
   */
  async ${verb}${index}(items: ${owner}Options[], options: Partial<${owner}Options> = {}): Promise<${owner}Options[]> {
    const { limit, tags } = { ...DEFAULTS, ...options };
    const matching = items.filter((item) => tags.every((tag) => item.tags.includes(tag)));
    for (const item of matching) {
      if (item.tags.length > limit) throw new Error(\`Cannot ${verb} \${item.title ?? item.id}: too many tags\`);
      this.seen.set(item.id, { ...item, limit: limit + ${random.below(9)} });
    }
    return matching.slice(0, limit);
  }`;
}

export function specText({ name, file }: Unit): string {
  return `import { TestBed } from '@angular/core/testing';
import { ${name} } from './${file}';

describe('${name}', () => {
  it('is created', () => {
    expect(TestBed.inject(${name})).toBeInstanceOf(${name});
  });
});
`;
}
