import type { Analysis, Graph, SourceFile } from '@nx-strata/model';
import { dottedName, stringOf } from '@nx-strata/source';

const MOCKS = /^(?:jest|vi)\.(?:mock|doMock|unstable_mockModule)$|^mock\.module$/;

/** The modules that a test replaces before it loads them. An automatic mock loads the real module to learn its shape. */
export const moduleMocks: Analysis<string[]> = {
  name: 'load-mocks',
  run: (file) =>
    (/mock/i.test(file.script) ? file.program.body : []).flatMap((statement) => {
      const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
      if (call?.type !== 'CallExpression' || !MOCKS.test(dottedName(call.callee) ?? '')) return [];
      const [request, factory] = call.arguments;
      return (factory && stringOf(request?.type === 'ImportExpression' ? request.source : request)) ?? [];
    }),
};

export function mockedFiles(graph: Graph, { path }: SourceFile): SourceFile[] {
  const specifiers = graph.sources.analyse(path, moduleMocks) ?? [];
  return specifiers.flatMap((specifier) => graph.file(graph.sources.resolve(specifier, path).path ?? '') ?? []);
}
