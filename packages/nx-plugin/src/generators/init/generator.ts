import { formatFiles, type Tree } from '@nx/devkit';
import { registerPlugin } from './register';

export interface InitOptions {
  skipFormat?: boolean;
}

export default async function init(tree: Tree, options: InitOptions = {}): Promise<void> {
  registerPlugin(tree);
  if (!options.skipFormat) await formatFiles(tree);
}
