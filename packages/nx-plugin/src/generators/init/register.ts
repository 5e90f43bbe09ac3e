import { readNxJson, type Tree, updateNxJson } from '@nx/devkit';

const PLUGIN = 'nx-strata/plugin';
const DEFAULT_TARGET = 'check-cycles';

/** Adds the plugin to nx.json unless it is there. Returns the name of the target that it infers. */
export function registerPlugin(tree: Tree): string {
  const nxJson = readNxJson(tree) ?? {};
  const plugins = nxJson.plugins ?? [];
  const known = plugins.find((entry) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN);
  if (!known) {
    if (!tree.exists('nx.json')) tree.write('nx.json', '{}\n');
    updateNxJson(tree, {
      ...nxJson,
      plugins: [...plugins, { plugin: PLUGIN, options: { targetName: DEFAULT_TARGET } }],
    });
  }
  const options = typeof known === 'object' ? (known.options as { targetName?: string } | undefined) : undefined;
  return options?.targetName ?? DEFAULT_TARGET;
}
