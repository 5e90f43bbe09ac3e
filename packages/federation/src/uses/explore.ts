// Evaluates one file of application code for the loader calls that it makes, itself or through wrappers.
import type { Graph, SourceFile } from '@nx-strata/model';
import {
  dependsOnParameter,
  entriesOf,
  Evaluator,
  parameterIn,
  type Place,
  type Value,
  valueAt,
  type ValueOf,
  valuesIn,
} from '@nx-strata/source';
import { isVendorPackage } from '../configs/candidates';
import { applicationsIn, applicationsInMarkup, byOptions, type Loading, loadingOf, type Request } from './loaders';
import { isOrdinary, lookalikeRequests } from './lookalikes';

export interface LoaderCall extends Omit<Loading, 'inputs'> {
  /** The calls that lead to the loader, and then its own. The first is in the explored file. */
  sites: Place[];
  callee: string;
  /** The function whose caller decides what is loaded. */
  wrapper?: Place;
}

export interface Exploration {
  /** The limit on work was reached, so some calls may be missing. */
  isPartial: boolean;
  loaders: LoaderCall[];
  lookalikes: { sites: Place[]; requests: Request[] }[];
}

export interface Surroundings {
  graph: Graph;
  /** The files whose functions pass their arguments on to a loader. */
  wrappers: ReadonlySet<string>;
  /** Those among them that this file imports. */
  imported: readonly string[];
  sharesScopes(path: string): boolean;
}

/** Past this many calls in one file, only the functions that are known to lead to a loader are followed. */
const MAX_HELPER_CALLS = 500;

export function evaluatorFor(graph: Graph, path: string, wrappers?: ReadonlySet<string>): Evaluator {
  const evaluator: Evaluator = new Evaluator(graph.sources, {
    application: true,
    isPackage: isVendorPackage,
    enters(other, depth, form) {
      if (wrappers?.has(other)) return true;
      // Entering every component and helper would read the whole app.
      const isNear = other === path ? depth < 4 : form === 'call' && depth < 2;
      return isNear && evaluator.followed.length < MAX_HELPER_CALLS;
    },
  });
  return evaluator;
}

export function explore(file: SourceFile, { graph, wrappers, imported, sharesScopes }: Surroundings): Exploration {
  const { path } = file;
  const evaluator = evaluatorFor(graph, path, wrappers);
  evaluator.explore(path);
  callServices(evaluator, imported);
  evaluator.explore(path);

  const found: Exploration = { loaders: [], lookalikes: [], isPartial: evaluator.exhausted };
  const add = (sites: Place[], callee: string, { inputs, ...loading }: Loading): void =>
    void found.loaders.push({ ...loading, sites, callee, wrapper: inputs.map(parameterIn).find(Boolean)?.at });
  const calls = evaluator.calls.filter((call) => sitesOf(call)[0]!.file === path);
  const layout = calls.find(({ name }) => name === 'constructRoutes');
  const applications = layout ? [...applicationsIn(layout.args[0]), ...applicationsOfProject(graph, file)] : [];
  if (layout) add([layout.at], layout.name, { requests: applications.map((id) => ({ id })), inputs: [], isSure: true });

  for (const call of calls) {
    // The first pass has made an edge of each `import('literal')`.
    if (call.name === 'import' && isWritten(graph, call.at)) continue;
    const loading = loadingOf(call, call.name === 'get' && sharesScopes(call.at.file) ? calls : undefined);
    // `loadApp({ name })` is given the names in the layout.
    if (applications.length > 0 && loading?.inputs.some(dependsOnParameter)) continue;
    if (loading) add(sitesOf(call), call.name, loading);
    else found.lookalikes.push({ sites: sitesOf(call), requests: lookalikeRequests(call) });
  }
  for (const call of evaluator.followed) {
    // A function that only computes or logs loads nothing, whatever it is given.
    const acts = call.makesFunction || !evaluator.calls.slice(...call.inner).every(isOrdinary);
    if (acts && call.at.file === path)
      found.lookalikes.push({ sites: sitesOf(call), requests: lookalikeRequests(call) });
  }
  const roots = [evaluator.exported(path, '*'), ...calls.flatMap(({ args }) => args)].filter((value) => !!value);
  for (const part of roots[0] ? valuesIn({ type: 'array', items: roots, at: roots[0].at }) : []) {
    // A route that hands its `data` to a component, such as WebComponentWrapper, which does the loading.
    const data = part.type === 'object' && part.at.file === path ? valueAt(part, 'data') : undefined;
    if (data?.at.file === path && valueAt(data, 'exposedModule')) add([data.at], 'data', byOptions(data, false));
  }
  found.lookalikes = found.lookalikes.filter(({ requests }) => requests.length > 0);
  return found;
}

function isWritten(graph: Graph, { file, start }: Place): boolean {
  return graph.file(file)?.imports.some((edge) => edge.start === start) ?? false;
}

function sitesOf({ stack, at }: ValueOf<'call'>): Place[] {
  return [...stack, at];
}

/** An injected service is an unknown value, so its methods are matched by name with those of the imported wrappers. */
function callServices(evaluator: Evaluator, imported: readonly string[]): void {
  const methods = new Map<string, Value>();
  for (const [, { value }] of imported.flatMap((path) => entriesOf(evaluator.exported(path, '*')))) {
    if (value.type !== 'object' || !value.isClass) continue;
    for (const [name, member] of value.properties)
      if (member.value.type === 'function') methods.set(name, member.value);
  }
  for (const call of [...evaluator.calls]) {
    const method = call.callee.type === 'unknown' && methods.get(call.name);
    if (method && method.at.file !== call.at.file) evaluator.call(method, call.args, sitesOf(call));
  }
}

function applicationsOfProject({ sources, projectAt }: Graph, { project }: SourceFile): string[] {
  const templates = sources.paths.filter((path) => /\.(?:html|ejs)$/.test(path) && projectAt(path) === project);
  return templates.flatMap((path) => applicationsInMarkup(sources.read(path) ?? ''));
}
