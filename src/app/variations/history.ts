import type { Reach } from '../../curves/mutations/mutations';
import type { Scene } from '../../scene/scene';

/** Past this many, the oldest goes. Each holds nine small pictures. */
const MOST_SHEETS = 200;

export interface Card {
  readonly scene: Scene;
  readonly picture: Blob;
  isKept?: boolean;
}

/** Some neighbours of a scene. The seed fixes them, so a sheet that was left unfinished can be drawn on. */
export interface Sheet {
  readonly parent: Scene;
  /** The step of undo at which it was made. */
  readonly serial: number;
  readonly reach: Reach;
  readonly seed: number;
  readonly cards: Card[];
}

/** Every sheet that has been shown. A new one goes in after the current one, and so loses none that could be redone. */
export class Sheets {
  private all: Sheet[] = [];
  private index = -1;

  get current(): Sheet | undefined {
    return this.all[this.index];
  }

  get place(): string {
    return `Sheet ${this.index + 1} of ${this.all.length}`;
  }

  beside(by: 1 | -1): Sheet | undefined {
    return this.all[this.index + by];
  }

  go(by: 1 | -1): void {
    if (this.beside(by)) this.index += by;
  }

  add(sheet: Sheet): void {
    this.all.splice(++this.index, 0, sheet);
    if (this.all.length <= MOST_SHEETS) return;
    this.all.shift();
    this.index--;
  }
}
