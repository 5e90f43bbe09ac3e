import type { Import, Project } from './graph';
import type { Location } from './positions';

export interface Expose {
  /** As `./Module`, or `.`, however the config spells it. */
  key: string;
  /** The key in the config. */
  at: Location;
  /** The file that the key leads to. Absent for a package, and for a path that could not be read. */
  path?: string;
  /** A path, as written, that leads to no file. */
  missing?: string;
}

/** A name that a microfrontend knows another by. */
export interface Remote {
  alias: string;
  /** The container's own name, where the entry gives one. */
  name?: string;
  /** The known text of its addresses. */
  urls: string[];
  at: Location;
  /** It is in a config's `remotes`. A manifest or a registration only maps names. */
  declared: boolean;
  /** Absent for a remote outside the workspace. */
  provider?: Microfrontend;
}

export interface SharedPackage {
  name: string;
  /** Only packages with the same key replace each other: the share scope and the share key. */
  key: string;
  range: string;
  /** Where the range is written: in the config, or else in a package.json. */
  locate(): Location;
  /** Absent when the config does not say. */
  singleton?: boolean;
  /** The tool shares it with all other dependencies, so it counts only where it is imported. */
  automatic: boolean;
}

/** An entry of `uses` in strata.json. */
export interface StatedUse {
  request: string;
  at: Location;
  provider?: Microfrontend;
  key?: string;
}

export interface Microfrontend {
  project: Project;
  /** The container's name, or else the project's. */
  name: string;
  /** Every name that its configs give it. */
  names: string[];
  /** The file that holds its federation options. strata.json for one that is only declared there. */
  configFile: string;
  /** Every file that its options were read from. */
  configFiles: string[];
  /** The ports that it is served on in development. */
  ports: number[];
  /** A key comes more than once when the variants of a config give it different files. */
  exposes: Expose[];
  /** False when it may expose more than could be read. */
  exposesKnown: boolean;
  remotes: Remote[];
  shared: SharedPackage[];
  statedUses: StatedUse[];
}

/** An import or a call that loads a module from a remote. */
export interface RemoteUse {
  edge: Import;
  /** Absent for a remote outside the workspace. */
  provider?: Microfrontend;
  /** Absent when only the remote is known. */
  key?: string;
  /** The microfrontends that it counts for: its file's own, or all that reach its library file. */
  consumers: Microfrontend[];
}

/** A config or a loader call that could not be read. */
export interface UnreadFederation extends Location {
  kind: 'config' | 'call';
  /** What is unknown. `project` is a config that lies in no project, and `file` is too large to follow. */
  part: 'options' | 'name' | 'exposes' | 'remotes' | 'project' | 'remote' | 'module' | 'file';
  /** The function that is called. */
  callee?: string;
  length?: number;
  consumers: Microfrontend[];
}

export interface Federation {
  /** Sorted by project name. */
  microfrontends: Microfrontend[];
  /** In the order of files and lines. Like `unread`, it is absent in a workspace with no federation. */
  uses?: RemoteUse[];
  unread?: UnreadFederation[];
}
