import { lazy } from '../../math/memo';
import { checkKept, type Kept } from '../../scene/collection';
import type { Scene } from '../../scene/scene';
import { Signal } from '../../viewer/waiting';

const PREFIX = 'fractaline.kept.';

function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text!);
  } catch {
    return text;
  }
}

function checked(input: unknown): Kept[] {
  try {
    return [checkKept(input)];
  } catch {
    return [];
  }
}

export class StorageFull extends Error {}

/** Names the two ways in which a browser's storage fails. */
function inStorage<Result>(work: (storage: Storage) => Result): Result {
  try {
    return work(localStorage);
  } catch (cause) {
    if (cause instanceof DOMException && cause.name === 'QuotaExceededError')
      throw new StorageFull(
        'This browser’s storage is full. Back up your part of the gallery, and remove some of it',
        { cause },
      );
    throw new Error('This browser does not let the page store anything. Use Share or Save instead', {
      cause,
    });
  }
}

/** Asks the browser, once, not to clear the storage when it is short of room. It may refuse. */
const askToPersist = lazy(async () => navigator.storage?.persist?.().catch(() => false));

export const newId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 10);

/** A new name makes no new picture. Checking has put the fields in one order. */
export const pictureOf = (scene: Scene): string => JSON.stringify({ ...scene, title: undefined });

/** The user's own scenes. Each has its own key in localStorage, so that two tabs never write over each other. */
export class Store {
  readonly changed = new Signal();

  constructor() {
    addEventListener('storage', () => this.changed.emit());
  }

  /** Everything that is stored, readable or not. */
  raw(): unknown[] {
    return inStorage((storage) =>
      Object.keys(storage)
        .filter((key) => key.startsWith(PREFIX))
        .map((key) => parsed(storage.getItem(key))),
    );
  }

  /** Newest first. */
  list(): Kept[] {
    return this.raw()
      .flatMap(checked)
      .sort((a, b) => b.keptAt - a.keptAt);
  }

  get(id: string): Kept | undefined {
    return checked(parsed(inStorage((storage) => storage.getItem(PREFIX + id))))[0];
  }

  put(kept: Kept): void {
    inStorage((storage) => storage.setItem(PREFIX + kept.id, JSON.stringify(kept)));
    void askToPersist();
    this.changed.emit();
  }

  remove(id: string): void {
    inStorage((storage) => storage.removeItem(PREFIX + id));
    this.changed.emit();
  }

  /** Adds those that it does not have, all or none, and replaces nothing. Returns how many those were. */
  merge(entries: Kept[]): number {
    const textOf = ({ keptAt, scene }: Kept): string => keptAt + pictureOf(scene);
    const known = new Set(this.list().map(textOf));
    const added: string[] = [];
    try {
      inStorage((storage) => {
        for (const kept of entries.filter((kept) => !known.has(textOf(kept)))) {
          const id = storage.getItem(PREFIX + kept.id) === null ? kept.id : newId();
          storage.setItem(PREFIX + id, JSON.stringify({ ...kept, id }));
          added.push(id);
        }
      });
    } catch (error) {
      for (const id of added) this.remove(id);
      throw error;
    }
    if (added.length) void askToPersist();
    this.changed.emit();
    return added.length;
  }
}
