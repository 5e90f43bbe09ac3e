import { type CompilerOptions, type Graph, type Import, once, type Sources } from '@nx-strata/model';
import { bindings, exportedNames, type ImportedName } from '@nx-strata/source';
import { isUndecided } from './linked-import';

/** Decides whether TypeScript erases an import that no keyword marks as a type. */
export function elisionJudge(graph: Graph): (edge: Import) => boolean {
  const constEnums = once(() => {
    const files = graph.files.filter((file) => file.hints.constEnum);
    const exported = files.flatMap((file) => graph.sources.analyse(file.path, exportedNames) ?? []);
    return new Set(
      exported.filter((entry) => 'sort' in entry && entry.sort === 'const-enum').map((entry) => entry.name),
    );
  });

  /** With a name from outside the workspace there is no telling, and a class is likelier than not. */
  const isValue = (edge: Import, name: ImportedName, keepsConstEnums: boolean): boolean => {
    const origin = edge.target && graph.origin(edge.target, name.imported);
    return !origin || (!origin.typeOnly && origin.sort !== 'type' && (keepsConstEnums || origin.sort !== 'const-enum'));
  };

  const keepsImport = (edge: Import, name: ImportedName, options: CompilerOptions): boolean => {
    const isolated = options.isolatedModules === true;
    if (name.typeOnly) return false;
    if (options.preserveValueImports) return true;
    switch (name.use) {
      case 'value':
        // A const enum is inlined. Looking up every value's declaration to find out would parse half the workspace.
        return isolated || !constEnums().has(name.imported) || isValue(edge, name, false);
      case 'export':
        return isValue(edge, name, isolated || options.preserveConstEnums === true);
      case 'nullable-metadata':
        return !hasStrictNulls(options) && options.emitDecoratorMetadata === true && isValue(edge, name, false);
      case 'metadata':
        return options.emitDecoratorMetadata === true && isValue(edge, name, false);
      default:
        return false;
    }
  };

  return (edge) => {
    const options = graph.sources.compilerOptions(edge.from.path);
    if (keepsEveryImport(options)) return false;
    const facts = graph.sources.analyse(edge.from.path, bindings);
    const names = facts?.imports.find(({ start }) => start === edge.start)?.names;
    if (!names) return false;
    const factory = facts?.jsx && String(options.jsxFactory ?? 'React').split('.')[0];
    // Plain values first: they need no look at another file.
    const likeliestFirst = names.toSorted((a, b) => Number(b.use === 'value') - Number(a.use === 'value'));
    return !likeliestFirst.some(
      (name) => (name.local === factory && !name.typeOnly) || keepsImport(edge, name, options),
    );
  };
}

/** Sets going the parses that the kinds of these imports are still waiting for. */
export function prepareKinds(sources: Sources, imports: readonly Import[]): void {
  const paths = new Set(imports.filter(isUndecided).map(({ from }) => from.path));
  sources.prepare(
    [...paths].filter((path) => !keepsEveryImport(sources.compilerOptions(path))),
    [bindings],
  );
}

function keepsEveryImport({ verbatimModuleSyntax, importsNotUsedAsValues = '' }: CompilerOptions): boolean {
  return !!verbatimModuleSyntax || /^(?:preserve|error)$/.test(importsNotUsedAsValues);
}

function hasStrictNulls(options: CompilerOptions): boolean {
  return options.strictNullChecks ?? options.strict ?? false;
}
