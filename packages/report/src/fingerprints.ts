import type { Finding } from '@nx-strata/model';
import type * as Crypto from 'node:crypto';
import { isAboutWholeFile, ownHop, type SourceLines } from './source-lines';

/**
 * A name for each finding that is unique in its report, and survives moved lines, reformatted code, reworded messages
 * and a changed severity. Services store these to tell new findings from old, so what goes into one must never change.
 */
export function fingerprints(findings: readonly Finding[], linesOf: SourceLines): string[] {
  const { createHash } = require('node:crypto') as typeof Crypto;
  const seen = new Map<string, number>();
  return findings.map((finding) => {
    const identity = JSON.stringify([finding.rule, ...identityOf(finding, linesOf)]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    return createHash('sha256').update(`${identity}${occurrence}`).digest('hex').slice(0, 32);
  });
}

function identityOf(finding: Finding, linesOf: SourceLines): string[] {
  const { rule, kind, file, line, column, length, members } = finding;
  // A cycle is reported at one of its imports, and any edit can change which.
  if (members && /^(?:project|file|federation)-cycle$/.test(rule)) return members;
  if (rule === 'syntax' || isAboutWholeFile(finding)) return [file, kind];
  const own = ownHop(finding);
  // The path of an early read is the order of loading, which has no part in what the finding is.
  if (own && !rule.startsWith('load-order')) return [file, own.target];
  const code = (linesOf(file)[line - 1] ?? '').slice(column - 1, length ? column - 1 + length : undefined);
  return [file, code.replace(/[\s'"`,;]/g, '')];
}
