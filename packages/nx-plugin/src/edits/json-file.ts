import { Obstacle } from '@nx-strata/advice';
import { isRecord } from '@nx-strata/model';
import { parseJson } from '@nx-strata/source';
import type { Tree } from '@nx/devkit';
import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';
import { isDeepStrictEqual } from 'node:util';

export type JsonPath = (string | number)[];
export type Json = Record<string, unknown>;

/** A JSON file whose edits keep its comments, its layout and its line ends. Each edit is written at once. */
export class JsonFile {
  constructor(
    private readonly tree: Tree,
    readonly path: string,
  ) {}

  get text(): string {
    return this.tree.read(this.path, 'utf8') ?? '{}\n';
  }

  get(path: JsonPath = []): unknown {
    const { value, error } = parseJson(this.text.replace(/^\uFEFF/, ''));
    if (error) throw new Obstacle(`${this.path}:${error.line}:${error.column} is not valid JSON: ${error.message}`);
    return path.reduce((outer, key) => (outer as Record<string | number, unknown> | undefined)?.[key], value);
  }

  record(path: JsonPath = []): Json {
    const value = this.get(path);
    return isRecord(value) ? value : {};
  }

  list(path: JsonPath): unknown[] {
    const value = this.get(path);
    return Array.isArray(value) ? value : [];
  }

  set(path: JsonPath, value: unknown): void {
    if (value === undefined) return this.remove(path);
    if (isDeepStrictEqual(this.get(path), value)) return;
    const node = this.#node(path);
    if (node)
      return this.#splice(node.offset, node.offset + node.length, this.#render(value, this.#indentAt(node.offset)));
    const [outer, key] = [path.slice(0, -1), path.at(-1)!];
    const parent = this.#node(outer);
    if (!parent?.children?.length) return this.set(outer, typeof key === 'number' ? [value] : { [key]: value });
    this.#insert(parent, typeof key === 'number' ? '' : `${JSON.stringify(key)}: `, value);
  }

  append(path: JsonPath, value: unknown): void {
    const items = this.list(path);
    if (!items.some((item) => isDeepStrictEqual(item, value))) this.set([...path, items.length], value);
  }

  remove(path: JsonPath): void {
    const found = this.#node(path);
    if (!found) return;
    const node = found.parent!.type === 'property' ? found.parent! : found;
    const { children = [], offset, length } = node.parent!;
    const [previous, next] = [children[children.indexOf(node) - 1], children[children.indexOf(node) + 1]];
    const end = node.offset + node.length;
    if (next) this.#splice(node.offset, end + /^\s*,?\s*/.exec(this.text.slice(end))![0].length, '');
    else if (!previous) this.#splice(offset + 1, offset + length - 1, '');
    else {
      const from = previous.offset + previous.length;
      this.#splice(from, end, this.text.slice(from, node.offset).replace(',', '').trimEnd());
    }
  }

  /** Makes the file hold `value`, changing only what differs. */
  update(value: unknown, path: JsonPath = []): void {
    const old = this.get(path);
    if (isRecord(old) && isRecord(value)) {
      for (const key of new Set([...Object.keys(old), ...Object.keys(value)])) this.update(value[key], [...path, key]);
    } else if (Array.isArray(old) && Array.isArray(value) && old.length <= value.length) {
      value.forEach((item, at) => this.update(item, [...path, at]));
    } else this.set(path, value);
  }

  #insert(parent: Node, label: string, value: unknown): void {
    const { text } = this;
    const last = parent.children!.at(-1)!;
    const end = last.offset + last.length;
    const isInline = (node: Node): boolean => !text.slice(node.offset, node.offset + node.length).includes('\n');
    if (!text.slice(parent.offset, last.offset).includes('\n'))
      return this.#splice(end, end, `, ${label}${this.#render(value)}`);
    const indent = this.#indentAt(last.offset);
    const [, comma = '', comment = ''] = /^(\s*,)?([ \t]*\/\/[^\r\n]*)?/.exec(text.slice(end))!;
    const likeSibling = isInline(last) && (parent.type === 'array' || Array.isArray(value));
    const added = `${this.#eol}${indent}${label}${this.#render(value, likeSibling ? undefined : indent)}`;
    this.#splice(end, end + comma.length + comment.length, `,${comment}${added}${comma && ','}`);
  }

  /** On one line without an `indent`, and always for a list of plain values. */
  #render(value: unknown, indent?: string): string {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    const isList = Array.isArray(value);
    const inner =
      indent === undefined || (isList && !value.some(isRecord))
        ? undefined
        : indent + (/\n([ \t]+)"/.exec(this.text)?.[1] ?? '  ');
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    const items = entries.map(([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + this.#render(item, inner));
    const [open, close] = isList ? '[]' : '{}';
    if (inner === undefined || items.length === 0)
      return open + (isList || items.length === 0 ? items.join(', ') : ` ${items.join(', ')} `) + close;
    return `${open}${items.map((item) => this.#eol + inner + item).join(',')}${this.#eol}${indent}${close}`;
  }

  get #eol(): string {
    return this.text.includes('\r\n') ? '\r\n' : '\n';
  }

  #indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf('\n', offset) + 1))![0];
  }

  #node(path: JsonPath): Node | undefined {
    const root = parseTree(this.text.replace(/^\uFEFF/, ' '), [], { allowTrailingComma: true });
    if (!root) throw new Obstacle(`${this.path} is empty, where JSON is expected`);
    return findNodeAtLocation(root, path);
  }

  #splice(start: number, end: number, text: string): void {
    this.tree.write(this.path, this.text.slice(0, start) + text + this.text.slice(end));
  }
}
