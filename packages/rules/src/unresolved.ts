import {
  basename,
  didYouMean,
  dirname,
  type Graph,
  groupBy,
  type Import,
  isRelative,
  isSourcePath,
  memoize,
  notableImports,
  ownerAt,
  packageNameOf,
  pathsInside,
  type Problem,
  relativeSpecifier,
  type Rule,
  type Violation,
} from '@nx-strata/model';
import { ignoreHint, templateGlob } from './ignore-hint';
import { importViolation } from './import-violation';

const ASSET =
  /\.(?:css|s[ac]ss|less|styl|pcss|html?|json[c5]?|ya?ml|toml|xml|csv|txt|mdx?|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|wasm|node|graphql|gql|glsl|hbs|ejs|pug|proto|sql)$/i;

/** Imports of the workspace's own code that lead nowhere, and tsconfigs whose base is missing. */
export const unresolved: Rule = (context) => {
  const { graph } = context;
  const stemsIn = memoize((folder: string) =>
    pathsInside(graph.sources.paths, folder)
      .filter((path) => dirname(path) === folder && isSourcePath(path))
      .map(stemOf)
      .filter((stem) => stem !== 'index'),
  );
  const hint = (path: string): string => didYouMean(stemOf(path), stemsIn(dirname(path)));

  const check = (edge: Import): Violation[] => {
    const { path, unresolved: expected, wrongCase, route } = edge.resolution;
    if (wrongCase) {
      const message = `The letter case of "${edge.specifier}" differs from the file's, ${relativeSpecifier(edge.from.path, path!)}`;
      const details = ['It loads on macOS and Windows, and fails on Linux.'];
      return importViolation(context, 'unresolved', [edge], { kind: 'case', message, details });
    }
    if (!expected || route === 'federation' || isAsset(edge.specifier)) return [];
    const details = [`There is no source file for ${expected}.${hint(expected)}`];
    if (templateGlob(edge.from.path)) details.push(ignoreHint(edge.from.path, context.config));
    return importViolation(context, 'unresolved', [edge], {
      kind: 'missing',
      message: `"${edge.specifier}" leads to no file`,
      details,
    });
  };
  const { broken } = notableImports(graph.files);
  return [...broken.flatMap(check), ...missingBases(graph)];
};

function isAsset(specifier: string): boolean {
  return ASSET.test(specifier.replace(/\?.*/, '')) || /[?&](?:raw|url|inline)\b/.test(specifier);
}

function stemOf(path: string): string {
  return basename(path).replace(/\.[cm]?[jt]sx?$/, '');
}

/** Without node_modules every project lacks the same package, which is one thing to put right. */
function missingBases(graph: Graph): Violation[] {
  const problems = graph.problems.filter(({ kind }) => kind === 'extends');
  const subjectOf = ({ message }: Problem): string => {
    const base = /"(.*)"/.exec(message)![1]!;
    return isRelative(base) ? base : packageNameOf(base);
  };
  return [...groupBy(problems, subjectOf)].map(([subject, same]) => {
    const { file, line, column, message } = same.toSorted((a, b) => (a.file < b.file ? -1 : 1))[0]!;
    const projects = [...new Set(same.flatMap((problem) => ownerAt(graph, problem.file)))].sort();
    const others = same.length > 1 ? ` The same goes for ${same.length - 1} more.` : '';
    const details = [`Its files are checked without the options and paths that it would inherit.${others}`];
    return { rule: 'unresolved', kind: 'extends', message, file, line, column, projects, details, subject };
  });
}
