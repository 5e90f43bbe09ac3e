// Shares a pass over many files between this thread and workers, without giving up a synchronous API.
import type { Analysis } from '@nx-strata/model';
import { hasRawTransfer } from '@nx-strata/source';
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';
import { hasRoomForWorkers } from './address-space';
import { type AnalysisFinder, inspect, type Inspection, type Task } from './inspect';

interface Job {
  id: number;
  task: Task;
  paths: string[];
  hashes: string[];
  /** The files in a batch. */
  size: number;
  /** Shared: the next batch in line, the number that workers have delivered, and for each batch whether it is taken. */
  counters: Int32Array;
}

interface Delivery {
  id: number;
  batch: number;
  /** With each result as JSON, which is cheaper to pass than a clone and is what the cache stores. */
  inspections: Inspection[];
}

const [NEXT, DELIVERED, TAKEN] = [0, 1, 2];
/** A short job is cut finer, so that no thread waits long for the last batch. */
const BATCH = { least: 2, most: 48, perJob: 24 };
/** A worker takes as long to start and warm up as several hundred files take to read. */
const FILES_PER_WORKER = 1200;
const MAX_WORKERS = 5;
const CORES = availableParallelism();
/** After this long, this thread does a missing batch itself: its worker may have died. */
const PATIENCE_MS = 1000;

export interface ThreadOptions {
  /** The script that calls `serveInspections`. Without one, everything runs on this thread. */
  workerFile?: string;
  /** Counting this one. By default it follows the cores and the amount of work. */
  threads?: number;
}

export type Step = (position?: number) => boolean;

export class Threads {
  readonly #workers: { worker: Worker; port: MessagePort }[] = [];
  /** How each unfinished job takes in a batch. */
  readonly #takers = new Map<number, (batch: number, inspections: Inspection[], asJson: boolean) => void>();
  #jobs = 0;

  constructor(private readonly options: ThreadOptions) {}

  /** Starts as many workers as pay for this many files. */
  expect(files: number): void {
    const { workerFile, threads } = this.options;
    const wanted = threads ? threads - 1 : Math.min(CORES - 1, MAX_WORKERS, Math.floor(files / FILES_PER_WORKER));
    while (workerFile && this.#workers.length < wanted && hasRoomForWorkers()) {
      const { port1: port, port2: theirs } = new MessageChannel();
      // Next to nothing outlives its file there, and each page of fresh memory costs a fault.
      const resourceLimits = { stackSizeMb: 8, maxYoungGenerationSizeMb: 12 };
      const worker = new Worker(workerFile, {
        workerData: theirs,
        transferList: [theirs],
        resourceLimits,
        execArgv: [],
      });
      worker.on('error', () => undefined).unref();
      this.#workers.push({ worker, port });
    }
  }

  /**
   * Sets the workers going, and returns this thread's part. Each call of that takes in what they have done, or else
   * does one batch, and says whether there was anything left. Given a position in `paths`, it works towards that
   * file alone. `accept` is called once for each path. `asJson` tells whether a worker sent the results.
   */
  start(
    task: Task,
    paths: string[],
    hashes: string[],
    analyses: readonly Analysis<unknown>[],
    accept: (path: string, inspection: Inspection, asJson: boolean) => void,
  ): Step {
    this.expect(paths.length);
    const size = Math.min(BATCH.most, Math.max(BATCH.least, Math.floor(paths.length / BATCH.perJob)));
    const batches = Math.ceil(paths.length / size);
    const counters = new Int32Array(new SharedArrayBuffer(4 * (TAKEN + batches)));
    const job: Job = { id: ++this.#jobs, task, paths, hashes, size, counters };
    for (const { port } of batches > 1 ? this.#workers : []) port.postMessage(job);

    const missing = new Set(Array.from({ length: batches }, (_, batch) => batch));
    const take = (batch: number, inspections: Inspection[], asJson: boolean): void => {
      if (missing.delete(batch)) inspections.forEach((one, at) => accept(paths[batch * size + at]!, one, asJson));
      if (missing.size === 0) this.#takers.delete(job.id);
    };
    if (batches > 0) this.#takers.set(job.id, take);
    return (position) => {
      const wanted = position === undefined ? undefined : Math.floor(position / size);
      if (wanted === undefined ? missing.size === 0 : !missing.has(wanted)) return false;
      const delivered = Atomics.load(counters, DELIVERED);
      if (this.#collect()) return true;
      const next = wanted !== undefined && claim(job, wanted) ? wanted : claimNext(job);
      const isOverdue = (): boolean => Atomics.wait(counters, DELIVERED, delivered, PATIENCE_MS) === 'timed-out';
      for (const batch of next !== undefined ? [next] : isOverdue() ? missing : [])
        take(batch, inspectBatch(job, batch, analyses), false);
      return true;
    };
  }

  #collect(): boolean {
    let hasAny = false;
    for (const { port } of this.#workers) {
      for (let next; (next = receiveMessageOnPort(port)); hasAny = true) {
        const { id, batch, inspections } = next.message as Delivery;
        this.#takers.get(id)?.(batch, inspections, true);
      }
    }
    return hasAny;
  }

  close(): void {
    for (const { port } of this.#workers.splice(0)) port.close();
  }
}

function claim({ counters }: Job, batch: number): boolean {
  return Atomics.exchange(counters, TAKEN + batch, 1) === 0;
}

function claimNext(job: Job): number | undefined {
  for (let batch; (batch = Atomics.add(job.counters, NEXT, 1)) * job.size < job.paths.length;)
    if (claim(job, batch)) return batch;
  return undefined;
}

function inspectBatch(
  { task, paths, hashes, size }: Job,
  batch: number,
  analyses: readonly Analysis<unknown>[],
): Inspection[] {
  const first = batch * size;
  return paths.slice(first, first + size).map((path, at) => inspect(task, path, hashes[first + at] ?? '', analyses));
}

/** The worker's side. It leaves a job alone if it does not know all its analyses. */
export function serveInspections(analysisNamed: AnalysisFinder): void {
  const port = workerData as MessagePort;
  // Loads the parser while the first job is still being listed.
  hasRawTransfer();
  port.on('message', (job: Job) => {
    const analyses = job.task.analyses.flatMap((name) => analysisNamed(name) ?? []);
    if (analyses.length < job.task.analyses.length) return;
    for (let batch; (batch = claimNext(job)) !== undefined;) {
      const inspections = inspectBatch(job, batch, analyses);
      for (const one of inspections) one.results = one.results.map((result) => JSON.stringify(result));
      port.postMessage({ id: job.id, batch, inspections } satisfies Delivery);
      Atomics.add(job.counters, DELIVERED, 1);
      Atomics.notify(job.counters, DELIVERED);
    }
  });
}
