import { angularArchitects } from './angular-architects';
import { next } from './next';
import { nx } from './nx';
import { rsbuild } from './rsbuild';
import { singleSpa } from './single-spa';
import type { Tool } from './tool';
import { vite } from './vite';
import { webpack } from './webpack';

export { packageOf, type Tool } from './tool';
export { wrapped } from './wrapped';

export const TOOLS: readonly Tool[] = [nx, webpack, vite, rsbuild, next, angularArchitects, singleSpa];
