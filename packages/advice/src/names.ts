// Spelling: of files, of exports and of commands.
import { basename, dirname, type SourceFile } from '@nx-strata/model';

/** `user` of `src/user.service.ts`. */
export function stemOf(path: string): string {
  return basename(path).replace(/(?<=.)\..*$/, '');
}

export function extensionOf(path: string): string {
  return /(?:\.d)?\.[^./]+$/.exec(path)?.[0] ?? '';
}

/** A name that says where a file stands, and not what is in it. */
export function isEntryName(path: string): boolean {
  return /^(?:index|main|bootstrap|public[-_]api|remote-entry)$/.test(stemOf(path));
}

export function kebab(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3-$2$4').toLowerCase();
  return words.replace(/[^a-z\d]+/g, '-').replace(/^-|-$/g, '') || 'code';
}

/** A name for something that a file holds without naming it. */
export function identifierFor({ path }: SourceFile): string {
  const stem = stemOf(isEntryName(path) && stemOf(dirname(path)) !== 'src' ? dirname(path) : path);
  const camel = kebab(stem).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const isComponent = /^[A-Z]/.test(stem) || /\.(?:[jt]sx|vue|svelte|astro)$/.test(path);
  return (isComponent ? camel[0]!.toUpperCase() + camel.slice(1) : camel).replace(/^\d/, '_$&');
}

/** The first of `name`, `name-2`, `name-3` that is free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = `${name}-${count}`;
  return free;
}

/** A command for a shell, in which every argument stays text. */
export function commandOf(generator: string, ...args: string[]): string {
  const quote = (text: string): string =>
    /^\w[\w@+=:,./#-]*$|^[@.][\w@+=:,./#-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  const words = args.map((arg) => {
    const [, flag = '', value = ''] = /^(--\w+=)?([^]*)$/.exec(arg)!;
    return flag + quote(value);
  });
  return ['nx g', `nx-strata:${generator}`, ...words].join(' ');
}
