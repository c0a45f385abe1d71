#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import { messageOf } from '../scene/errors';
import { read, whole } from '../scene/fields';
import { exportFile } from './export';
import { EXPORT_FLAGS, numeric, PAPERS } from './flags';
import { say } from './say';
import { serveApp } from './serve';

const DEFAULT_PORT = 4669;

const HELP = `Usage:
  fractaline [--port N] [--no-open]
      Serve the app on 127.0.0.1 and open it. Port 0 picks a free one.

  fractaline export SCENE -o OUT.png|svg|csv|mp4|webm|gif|html
      SCENE is a file: a scene, a link, a PNG or SVG saved by Fractaline, an L-system as
      text, or a Fractint .l file. Flags win over its page.
      PNG, video and GIF need Chrome, Chromium or Edge; CHROME_PATH names one.
      An .html is one live figure, which opens from a disk.

      --width N --height N     pixels, or 200mm; 1280 and 720 if the scene has no page
      --paper A4 [--portrait]  ${PAPERS.join(', ')}
      --dpi N                  300 for paper, else 96
      --fit [--margin 10mm]    the whole curve, in place of the scene's view
      --line-width 1 | 0.3mm
      --transparent
      --plotter                an SVG with each line once, and a layer for each pen
      --pens N --every-segment for a plotter: colours in a gradient; nothing simplified
      --strokes                for a CSV: a column that numbers the strokes
      --seconds N --fps N      for video and GIF; 10 and 30

  fractaline --help | --version`;

const OPTIONS = {
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  ...EXPORT_FLAGS,
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

function openBrowser(address: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // With no browser to open, the printed address is enough.
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

async function showApp(port: string | undefined, open: boolean): Promise<void> {
  const wanted = port === undefined ? DEFAULT_PORT : read(whole(0, 65_535), numeric(port), '--port');
  const { address } = await serveApp(wanted).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE') throw error;
    if (port !== undefined)
      throw new Error(`port ${port} is in use; choose another, or --port 0 for a free one`);
    say(
      `port ${wanted} is in use, so another is taken. A browser keeps scenes for each port: those kept at ${wanted} will not show, and any kept now will be out of reach next time`,
    );
    return serveApp(0);
  });
  console.log(`Fractaline is at ${address}`);
  if (open) openBrowser(address);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, input, ...extra] = positionals;
  if (values.help) return console.log(HELP);
  if (values.version) return console.log(version);
  if (command !== undefined && command !== 'export')
    throw new Error(`unknown command "${command}"; see fractaline --help`);

  const allowed = command ? Object.keys(EXPORT_FLAGS) : ['port', 'no-open'];
  const misplaced = Object.keys(values).find((name) => !allowed.includes(name));
  if (misplaced)
    throw new Error(
      `--${misplaced} ${command ? 'does not go' : 'goes only'} with export; see fractaline --help`,
    );
  if (!command) return showApp(values.port, !values['no-open']);

  if (!input || extra.length || !values.output)
    throw new Error('export takes one scene file and -o OUT.png, or another format');
  // On exit, Playwright ends the browser and removes its profile.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return exportFile(input, values.output, values);
}

main().catch((error: unknown) => {
  say(messageOf(error).replace(/\. To specify a positional.*/s, '; see fractaline --help'));
  process.exitCode = 1;
});
