import type { Fault, PageData, View, ViewEdge } from '../src/html/data';

export const report = JSON.parse(document.getElementById('data')!.textContent) as PageData;

export function count(amount: number, noun: string, nouns = `${noun}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? noun : nouns}`;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

export const FAULT_WORDS: Record<Fault, string> = {
  upward: 'upward',
  isolated: 'isolated',
  cycle: 'cycle',
  rule: 'breaks a rule',
};

export function faultText({ fault, findings }: ViewEdge): string {
  const rule = findings.map((index) => report.findings[index]!.rule).find((name) => !name.endsWith('-cycle'));
  return fault === 'rule' && rule ? rule : fault ? FAULT_WORDS[fault] : '';
}

/** `excused` is for a fault with no finding: it is baselined, ignored, switched off or another project's. */
export type Tone = 'error' | 'warn' | 'excused';

export function toneOf(findings: number[]): Tone {
  if (findings.length === 0) return 'excused';
  return findings.some((index) => report.findings[index]!.severity === 'error') ? 'error' : 'warn';
}

const TONES: Tone[] = ['error', 'warn', 'excused'];

/** Faults first, the gravest of them first, and then the heaviest. */
export function byGravity(a: ViewEdge, b: ViewEdge): number {
  const rank = ({ fault, findings }: ViewEdge): number =>
    fault
      ? 3 * TONES.indexOf(toneOf(findings)) + (fault === 'rule' ? 2 : fault === 'cycle' ? 1 : 0)
      : Number.MAX_SAFE_INTEGER;
  return rank(a) - rank(b) || b.imports - a.imports;
}

export function faultsOf({ edges }: View): ViewEdge[] {
  return edges.filter(({ fault }) => fault).sort(byGravity);
}

export function weightText({ imports, kind, federated }: ViewEdge): string {
  if (imports === 0) return 'declared only';
  const noun = federated ? 'remote import' : 'import';
  return `${count(imports, noun)}${kind === 'runtime' ? '' : `, ${kind}`}`;
}

/** The nodes' names without the start that most share, such as `@acme/`, as long as they stay distinct. */
export function shortNames({ nodes }: View): { prefix: string; labels: string[] } {
  const names = [...new Set(nodes.map(({ name }) => name))];
  const counts = new Map<string, number>();
  for (const name of names) {
    for (const { index } of name.startsWith('@') ? name.matchAll(/[/-](?=.)/g) : []) {
      const start = name.slice(0, index + 1);
      if (start.includes('/')) counts.set(start, (counts.get(start) ?? 0) + 1);
    }
  }
  const without = (name: string, start: string): string => (name.startsWith(start) && name.slice(start.length)) || name;
  const [prefix = ''] = [...counts.keys()]
    .filter((start) => names.length > 12 && counts.get(start)! > names.length * 0.6)
    .sort((a, b) => b.length - a.length);
  const taken = new Set(names);
  const labels = nodes.map(({ name }) => (taken.has(without(name, prefix)) ? name : without(name, prefix)));
  return { prefix, labels };
}
