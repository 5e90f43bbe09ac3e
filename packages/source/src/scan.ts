import {
  type EdgeKind,
  type FileHints,
  type ImportForm,
  type Position,
  positionsIn,
  type Problem,
} from '@nx-strata/model';
import type { OxcError } from 'oxc-parser';
import type { FileSelection, FoundImport } from './import-fact';
import { readRecord } from './parser/record';
import { importsInRecord } from './record-imports';
import type { SourceText } from './source-text';
import { countOf, type TellingWord, tellingWords } from './telling-words';
import { importsInTree } from './tree-imports';

/** A tuple, because a large workspace has a million of them to cache and to pass between threads. */
export type ImportFact = [
  specifier: string,
  form: ImportForm,
  kind: EdgeKind,
  line: number,
  column: number,
  start: number,
  end: number,
  selection?: FileSelection,
];

/** What the first pass learns of every file. */
export interface FileFacts {
  imports: ImportFact[];
  hints: FileHints;
  /** The script is TypeScript, so the compiler may erase imports. */
  typescript?: true;
  problem?: Omit<Problem, 'file'>;
}

/** `bytes` is the file in any encoding that leaves ASCII as it is. */
export function scan(file: SourceText, bytes: Uint8Array = Buffer.from(file.script)): FileFacts {
  const { text, script } = file;
  const words = tellingWords(bytes);
  const record = readRecord(script, file.dialects[0]);
  let found = record.hasErrors ? undefined : importsInRecord(record, script, words);
  let error: OxcError | undefined;
  if (!found) {
    found = importsInTree(file);
    error = file.errors[0];
  }
  if (file.externalScripts.length > 0) {
    const external = file.externalScripts.map((tag): FoundImport => ({ ...tag, form: 'script-src', kind: 'runtime' }));
    found = [...found, ...external].sort((a, b) => a.start - b.start);
  }

  const positionOf = positionsIn(text);
  const ambient = file.dialects[0].lang === 'dts';
  const imports = found.map(({ specifier, form, kind, start, end, selection }): ImportFact => {
    const { line, column } = positionOf(start);
    const fact: ImportFact = [specifier, form, ambient ? 'type' : kind, line, column, start, end];
    if (selection) fact.push(selection);
    return fact;
  });
  const facts: FileFacts = { imports, hints: hintsIn(file, record.hasModuleSyntax, words) };
  if (file.typescript) facts.typescript = true;
  if (error) facts.problem = describe(error, text, positionOf);
  return facts;
}

function hintsIn({ script, typescript }: SourceText, moduleSyntax: boolean, words: readonly TellingWord[]): FileHints {
  const hints: FileHints = {};
  if (moduleSyntax) hints.moduleSyntax = true;
  if (words.includes('strata-i') && script.includes('strata-ignore')) hints.ignoreComment = true;
  if (typescript && words.includes('const enum') && script.includes('const enum')) hints.constEnum = true;
  if (typescript && countOf(words, 'class') > 1 && annotatesWithLaterClass(script)) hints.laterClass = true;
  return hints;
}

function annotatesWithLaterClass(script: string): boolean {
  if (!script.includes('@')) return false;
  const classes = script.match(/class\s+[A-Z_$][\w$]*(?=\s*(?:[{<]|extends\s|implements\s))/g) ?? [];
  const decorator = classes.length > 1 ? script.search(/@[A-Za-z_$]/) : -1;
  return (
    decorator >= 0 &&
    classes.slice(1).some((declaration) => {
      const mention = script.indexOf(declaration.slice(5).trim(), decorator);
      return mention >= 0 && mention < script.lastIndexOf(declaration);
    })
  );
}

function describe(error: OxcError, text: string, positionOf: (offset: number) => Position): FileFacts['problem'] {
  if (text.includes('\0')) return { kind: 'unreadable', message: 'This is not a text file', line: 1, column: 1 };
  const marker = /^(?:<{7}|>{7})(?: |$)/m.exec(text);
  if (marker)
    return { kind: 'parse', message: 'A merge conflict marker is left in this file', ...positionOf(marker.index) };
  const offset = Math.max(0, ...error.labels.map((label) => label.start));
  return { kind: 'parse', message: error.message.replace(/\.$/, ''), ...positionOf(offset) };
}
