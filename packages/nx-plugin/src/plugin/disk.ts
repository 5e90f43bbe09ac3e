import { isRecord, memoize } from '@nx-strata/model';
import { parse } from 'jsonc-parser';
import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The few files that target inference reads. Nothing here throws: a broken file must fail the
 * check, which says what is wrong with it, and not every Nx command.
 */
export class Disk {
  constructor(readonly root: string) {}

  text(path: string): string | undefined {
    try {
      return readFileSync(join(this.root, path), 'utf8').replace(/^\ufeff/, '');
    } catch {
      return undefined;
    }
  }

  readonly json = memoize((path: string): Record<string, unknown> | undefined => {
    const text = this.text(path);
    const value: unknown = text === undefined ? undefined : parse(text);
    return isRecord(value) ? value : undefined;
  });

  readonly entries = memoize((folder: string): Dirent[] => {
    try {
      return readdirSync(join(this.root, folder), { withFileTypes: true });
    } catch {
      return [];
    }
  });
}
