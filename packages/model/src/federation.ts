import type { Project } from './graph';

export interface Microfrontend {
  project: Project;
  name: string;
}

export interface Federation {
  microfrontends: Microfrontend[];
}
