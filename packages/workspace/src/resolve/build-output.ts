import { below, dirname, isDeclarationPath, isInside, isSourcePath, joinPath } from '@nx-strata/model';
import type { Documents } from '../disk/documents';
import type { FileIndex } from './file-index';
import type { TsconfigChoice } from './tsconfig-choice';

/** Folders that builds write to, and the folders per format inside them. */
const OUTPUT_FOLDER =
  /^(?:dist|build|out|output|lib|types?|typings|dts|declarations|f?esm?\d*|[cm]js|commonjs|umd|module|browser|node|bundles?|(?:dist|lib|out|build)[-.][\w-]+)$/;
const OUTPUT_EXTENSION = /(?:\.(?:esm?|[cm]js|umd|min|module|modern|browser|node))*(?:\.d)?\.[cm]?[jt]sx?$/;
const ENTRY_FILES = ['src/index', 'src/public-api', 'src/public_api', 'src/main', 'index', 'lib/index', 'source/index'];

/** Maps what a build would write back to the source that it is built from, whether or not it has run. */
export class BuildOutput {
  constructor(
    private readonly index: FileIndex,
    private readonly tsconfigs: TsconfigChoice,
    private readonly documents: Documents,
  ) {}

  /** Undefined when the path does not look like output, or no source fits it. */
  sourceOf(path: string): string | undefined {
    if (!isInside(path, '.')) return undefined;
    const stem = path.replace(OUTPUT_EXTENSION, '');
    for (let folder = dirname(path); ; folder = dirname(folder)) {
      const isPackage = this.documents.manifestIn(folder) || this.tsconfigs.inFolder(folder).length > 0;
      const found =
        (isPackage || folder === '.') && (this.#byTsconfig(folder, stem) ?? this.#byConvention(folder, stem));
      if (found) return found;
      if (folder === '.') return undefined;
    }
  }

  /** The file that a package in this folder most likely starts from. */
  entryOf(folder: string): string | undefined {
    return this.#first(ENTRY_FILES.map((entry) => joinPath(folder, entry)));
  }

  #byTsconfig(folder: string, stem: string): string | undefined {
    for (const { options } of this.tsconfigs.inFolder(folder)) {
      for (const output of [options.outDir, options.declarationDir]) {
        if (!output || output === folder || !isInside(stem, output)) continue;
        const roots = [options.rootDir ?? folder, joinPath(folder, 'src')];
        const found = this.#first(
          roots.map((root) => joinPath(root, below(output, stem) || 'index')),
          output,
        );
        if (found) return found;
      }
    }
    return undefined;
  }

  #byConvention(folder: string, stem: string): string | undefined {
    const names = below(folder, stem).split('/');
    const output = joinPath(folder, names[0]!);
    for (let at = 0; OUTPUT_FOLDER.test(names[at] ?? ''); at++) {
      const rest = names.slice(at + 1).join('/') || 'index';
      const roots = [joinPath(folder, 'src'), joinPath(folder, 'source'), folder];
      // Nx builds libs/ui to dist/libs/ui.
      const project = joinPath(folder, rest).replace(/\/index$/, '');
      const candidates = [
        ...roots.map((root) => joinPath(root, rest)),
        ...(folder === '.' ? [`${project}/src/index`] : []),
      ];
      const found = this.#first(candidates, output);
      if (found) return found;
    }
    return undefined;
  }

  #first(paths: string[], output?: string): string | undefined {
    return paths
      .map((path) => this.index.find(path))
      .find((file) => file && isSourcePath(file) && !isDeclarationPath(file) && !(output && isInside(file, output)));
  }
}
