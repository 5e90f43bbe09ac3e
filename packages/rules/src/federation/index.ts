import type { RuleEntry } from '../rule-entry';
import { federationCycle } from './federation-cycle';
import { federationExpose } from './federation-expose';
import { federationImport } from './federation-import';
import { federationShared } from './federation-shared';
import { federationUnknown } from './federation-unknown';

export const federationRules: RuleEntry[] = [
  [federationCycle, 'federation-cycle'],
  [federationImport, 'federation-import'],
  [federationExpose, 'federation-expose'],
  [federationShared, 'federation-shared'],
  [federationUnknown, 'federation-unknown'],
];
