import { fill } from './fill';
import { survey } from './kernel';

/** The work that is heavy enough for a worker. */
const JOBS = { survey, fill };
export type JobName = keyof typeof JOBS;

/** Runs a job somewhere. An aborted job that has not begun is dropped, and its promise rejects. */
export type Compute = <Name extends JobName>(
  name: Name,
  input: Parameters<(typeof JOBS)[Name]>,
  signal?: AbortSignal,
) => Promise<ReturnType<(typeof JOBS)[Name]>>;

export const runJob = (name: JobName, input: unknown[]): unknown =>
  (JOBS[name] as (...input: unknown[]) => unknown)(...input);

/** Runs jobs on this thread. */
export const computeHere = (async (name: JobName, input: unknown[]) => runJob(name, input)) as Compute;
