import { below, isInside, isSourcePath, joinPath } from '@nx-strata/model';
import { isTruthy, valueAt } from '@nx-strata/source';
import { packageOf, type Tool } from './tool';

export const next: Tool = {
  optionsOf(call) {
    const isDefault = call.form === 'new' && packageOf(call) === '@module-federation/nextjs-mf';
    return call.name === 'NextFederationPlugin' || isDefault ? call.args[0] : undefined;
  },
  /** `exposePages` adds every page, and two generated maps of them. */
  addedExposes(options, { root }, { paths }) {
    const flag = valueAt(options, 'extraOptions', 'exposePages');
    if (!flag || isTruthy(flag) === false) return [];
    const pages = [joinPath(root, 'src'), root].flatMap((folder) =>
      paths
        .filter((path) => isInside(path, joinPath(folder, 'pages')) && isSourcePath(path))
        .map((path) => ({ key: `./${below(folder, path).replace(/\.\w+$/, '')}`, path, at: flag.at })),
    );
    const maps = ['./pages-map', './pages-map-v2'].map((key) => ({ key, at: flag.at }));
    return [...pages.filter(({ key }) => !/^\.\/pages\/(?:_app$|_document$|_error$|api\/)/.test(key)), ...maps];
  },
};
