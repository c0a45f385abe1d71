import type { Compute, JobName } from '../curves/curlicue/jobs';
// Inline, so that the viewer needs no help from the bundler of a page that embeds it.
import JobWorker from './worker?worker&inline';

/** Jobs sent ahead to each worker, so that it does not idle while the page is busy. */
const BACKLOG = 3;
/** No job takes near this long. A worker that is killed from outside raises no event, and only falls silent. */
const SILENCE_MS = 15_000;
const MAX_TRIES = 3;

interface Job {
  readonly name: JobName;
  readonly input: unknown[];
  readonly signal?: AbortSignal;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
  tries: number;
}

interface Slot {
  readonly worker: Worker;
  readonly jobs: Job[];
  watchdog?: ReturnType<typeof setTimeout>;
}

/** A worker for each core, started on demand. One that dies is reported and replaced, and its jobs are run again. */
export class Workers {
  private readonly slots = new Set<Slot>();
  private queue: Job[] = [];

  constructor(private readonly report: (message: string) => void) {}

  readonly compute = ((name: JobName, input: unknown[], signal?: AbortSignal) =>
    new Promise((resolve, reject) => {
      // Lines go before surveys, so that a long curve is seen while it is computed.
      const surveys = name === 'fill' ? this.queue.findIndex((job) => job.name === 'survey') : -1;
      const job = { name, input, signal, resolve, reject, tries: 0 };
      this.queue.splice(surveys < 0 ? this.queue.length : surveys, 0, job);
      this.dispatch();
    })) as Compute;

  dispose(): void {
    const unfinished = [...this.queue, ...[...this.slots].flatMap((slot) => this.retire(slot))];
    this.queue = [];
    for (const job of unfinished) job.reject(new Error('The viewer was disposed'));
  }

  private dispatch(): void {
    while (this.queue.length) {
      const [job] = this.queue;
      if (job.signal?.aborted) job.reject(job.signal.reason);
      else {
        const slot = this.freestSlot();
        if (slot.jobs.length >= BACKLOG) return;
        if (slot.jobs.push(job) === 1) this.watch(slot);
        slot.worker.postMessage({ name: job.name, input: job.input });
      }
      this.queue.shift();
    }
  }

  private freestSlot(): Slot {
    const [freest] = [...this.slots].sort((a, b) => a.jobs.length - b.jobs.length);
    if (freest && (!freest.jobs.length || this.slots.size >= (navigator.hardwareConcurrency || 2)))
      return freest;

    const slot: Slot = { worker: new JobWorker(), jobs: [] };
    slot.worker.onmessage = ({ data }) => {
      slot.jobs.shift()?.resolve(data);
      this.watch(slot);
      this.dispatch();
    };
    slot.worker.onerror = (event) => {
      event.preventDefault();
      this.replace(slot, event.message || 'it could not start');
    };
    this.slots.add(slot);
    return slot;
  }

  private watch(slot: Slot): void {
    clearTimeout(slot.watchdog);
    if (slot.jobs.length)
      slot.watchdog = setTimeout(() => this.replace(slot, 'it stopped answering'), SILENCE_MS);
  }

  private retire(slot: Slot): Job[] {
    clearTimeout(slot.watchdog);
    slot.worker.terminate();
    this.slots.delete(slot);
    return slot.jobs.splice(0);
  }

  private replace(slot: Slot, cause: string): void {
    this.report(`A worker died (${cause}) and was replaced`);
    for (const job of this.retire(slot).reverse())
      if (++job.tries < MAX_TRIES) this.queue.unshift(job);
      else job.reject(new Error(`The curve could not be computed: its workers keep dying (${cause})`));
    this.dispatch();
  }
}
