import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export interface Contender {
  name: string;
  command: string[];
  /** Runs before each measurement, untimed. */
  before?(): void;
}

export interface Sample {
  seconds: number;
  /** NaN where there is no GNU time to ask. */
  megabytes: number;
}

const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');

/** One whole process, from start to exit. */
export function measure({ name, command, before }: Contender, cwd: string): Sample {
  before?.();
  const [program, ...args] = GNU_TIME ? ['/usr/bin/time', '-f', '\npeak %M', ...command] : command;
  const start = performance.now();
  const { status, stderr } = spawnSync(program!, args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  // Every contender exits 1 when it finds a cycle.
  if (status !== 0 && status !== 1) throw new Error(`${name} failed:\n${stderr}`);
  return { seconds, megabytes: Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024 };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
