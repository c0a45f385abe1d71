import {
  accessSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Write } from '../export/video';

/** The file that a path leads to, which need not be there yet. */
function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  const isLink = lstatSync(path, { throwIfNoEntry: false });
  return isLink ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

/** A file that appears whole or not at all. Each step is synchronous, so that no signal's handler runs halfway. */
export class PartialFile {
  /** Why a write failed. What comes back from a browser has only the message. */
  failure?: unknown;
  private readonly path: string;
  private readonly partial: string;
  private readonly mode?: number;
  private descriptor?: number;

  /** Throws if it could not be written: a long export should not end in finding that out. */
  constructor(output: string) {
    this.path = targetOf(output);
    this.partial = `${this.path}.${process.pid}.partial`;
    this.mode = statSync(this.path, { throwIfNoEntry: false })?.mode;
    accessSync(dirname(this.path), constants.W_OK);
    // A rename would replace it all the same.
    if (this.mode !== undefined && !(this.mode & 0o222)) throw new Error('the file is read-only');
    if (this.mode !== undefined) accessSync(this.path, constants.W_OK);
    process.on('exit', this.discard);
  }

  readonly write: Write = (bytes, position) => {
    try {
      this.descriptor ??= openSync(this.partial, 'w', this.mode);
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
    } catch (error) {
      throw (this.failure = error);
    }
  };

  /** Gives the file its name, or throws what kept it from being written. */
  finish(): void {
    if (this.failure) throw this.failure;
    this.close();
    renameSync(this.partial, this.path);
  }

  /** Removes it, unless it was finished. */
  readonly discard = (): void => {
    process.off('exit', this.discard);
    this.close();
    rmSync(this.partial, { force: true });
  };

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
