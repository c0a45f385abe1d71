const BUSY_MS = 12;

/** When the page last had a turn, and its next. All work shares them, so that one job after another is no longer than one. */
// eslint-disable-next-line no-restricted-syntax -- two viewers share one thread, and so its slices
let turn: { readonly began: number; readonly next: Promise<void> } | undefined;

function nextTurn(): Promise<void> {
  // Unlike a timer, a message is not delayed in a background tab.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      turn = undefined;
      resolve();
    };
    port2.postMessage(null);
  });
}

/** To await often in a long task. Now and then it lets the page run, and it heeds `signal`. */
export async function pause(signal?: AbortSignal): Promise<void> {
  turn ??= { began: performance.now(), next: nextTurn() };
  if (performance.now() - turn.began > BUSY_MS) await turn.next;
  signal?.throwIfAborted();
}

/** Long work, which yields wherever it can be paused. */
export type Task<Result> = Generator<void, Result>;

export function atOnce<Result>(task: Generator<unknown, Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Runs a task, and lets the page run meanwhile. */
export async function inSlices<Result>(task: Task<Result>, signal?: AbortSignal): Promise<Result> {
  for (await pause(signal); ; await pause(signal))
    for (const end = performance.now() + 1; performance.now() < end;) {
      const step = task.next();
      if (step.done) return step.value;
    }
}

/** Long work that yields the share done. It may be left and taken up again, and keeps its result or its failure. */
export class Resumable<Result> {
  private outcome?: () => Result;

  constructor(private readonly work: Iterator<number, Result>) {}

  *run(): Generator<number, void> {
    while (!this.outcome) {
      let step: IteratorResult<number, Result>;
      try {
        step = this.work.next();
      } catch (error) {
        this.outcome = () => {
          throw error;
        };
        break;
      }
      if (step.done) this.outcome = () => step.value as Result;
      else yield step.value;
    }
    this.outcome();
  }

  /** Does at once whatever is left. */
  get result(): Result {
    Array.from(this.run());
    return this.outcome!();
  }
}
