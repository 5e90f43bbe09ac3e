import { StrataError } from '@nx-strata/model';
import { closeSync, mkdirSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf } from './read';

/** Writes the whole file or leaves the old one, whatever stops the process on the way. */
export function writeAtomically(file: string, content: string | readonly Buffer[]): void {
  let draft: string | undefined;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // Renaming onto a device or a pipe, such as /dev/stdout, would replace it.
    if (existing && !existing.isFile()) return write(file, content);
    const target = existing ? realpathSync(file) : file;
    mkdirSync(dirname(target), { recursive: true });
    draft = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    write(draft, content, existing?.mode);
    renameSync(draft, target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw new StrataError(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}

function write(file: string, content: string | readonly Buffer[], mode?: number): void {
  const descriptor = openSync(file, 'w', mode);
  try {
    for (const piece of typeof content === 'string' ? [content] : content) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}
