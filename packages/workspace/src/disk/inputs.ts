import { resolve } from 'node:path';
import { hashOf } from './hash';
import { Installed } from './installed';
import { type ReadFailure, readText } from './read';

/** A look at the disk: `text` and a path, or `module` or `tsconfig` with a specifier and a folder. */
type Question = ['text', string] | ['module' | 'tsconfig', string, string];

/** Each question, as JSON, with the hash of its answer. */
export type InputRecord = [question: string, answer: string][];

/**
 * Every look at the disk after the listing and the first pass goes through here. A stored result
 * holds only while the same questions get the same answers.
 */
export class Inputs {
  readonly #installed: Installed;
  readonly #answers = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly records: boolean,
  ) {
    this.#installed = new Installed(root);
  }

  text(path: string): string | ReadFailure {
    return this.#ask(['text', path]) as string | ReadFailure;
  }

  /** The real path of a module in node_modules, so a linked package leads back into the workspace. */
  installed(what: 'module' | 'tsconfig', specifier: string, folder: string): string | undefined {
    return this.#ask([what, specifier, folder]) as string | undefined;
  }

  record(): InputRecord {
    return [...this.#answers];
  }

  stillMatch(record: InputRecord): boolean {
    return record.every(([question, answer]) => digest(this.#answer(JSON.parse(question) as Question)) === answer);
  }

  #ask(question: Question): unknown {
    const answer = this.#answer(question);
    if (this.records) {
      const [key, hash] = [JSON.stringify(question), digest(answer)];
      // Two different answers in one run: the file changed meanwhile, and no later answer will match.
      this.#answers.set(key, (this.#answers.get(key) ?? hash) === hash ? hash : '');
    }
    return answer;
  }

  #answer(question: Question): unknown {
    if (question[0] === 'text') return readText(resolve(this.root, question[1]));
    return this.#installed[question[0]](question[1], question[2]);
  }
}

function digest(answer: unknown): string {
  return hashOf(typeof answer === 'string' ? `=${answer}` : JSON.stringify(answer ?? null));
}
