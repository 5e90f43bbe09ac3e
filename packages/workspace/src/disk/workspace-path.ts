import nodePath, { type PlatformPath } from 'node:path';

/** An absolute path as the workspace spells it. One outside the root starts with `../`. */
export function toWorkspacePath(root: string, absolute: string, platform: PlatformPath = nodePath): string {
  // Native code on Windows hands back paths in their `\\?\` form.
  const plain =
    platform.sep === '/' ? absolute : absolute.replace(/^\\\\\?\\(UNC\\)?/, (_, unc) => (unc ? '\\\\' : ''));
  const relative = platform.relative(root, plain);
  const slashed = relative.split(platform.sep).join('/') || '.';
  // On another drive there is no relative path.
  return platform.isAbsolute(relative) ? `../${slashed}` : slashed;
}
