import { type Config, dirname } from '@nx-strata/model';

/** A glob for the templates or fixtures that a file seems to be one of. */
export function templateGlob(file: string): string | undefined {
  const folder = /^(?:.*?\/)?(?:files(?:-[\w-]+)?|templates?|_*(?:test)?fixtures?_*)(?=\/|$)/.exec(dirname(file))?.[0];
  return /\.template\.\w+$/.test(file) ? '**/*.template.*' : folder && `${folder}/**`;
}

export function ignoreHint(file: string, config: Config): string {
  return `If it is a template, a fixture or not code, add "${templateGlob(file) ?? file}" to "ignore" in ${config.file}.`;
}
