import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { modelOf, prepare } from '../curves/common/builder';
import { Cache } from '../curves/common/cache';
import { segmentListOf } from '../curves/common/segments';
import { rewound } from '../curves/common/timeline';
import { wholeViewport } from '../engine/view/viewport';
import { encodeCsv } from '../export/csv';
import { encodeHtml } from '../export/html';
import { encodeSvg } from '../export/svg';
import type { Write } from '../export/video';
import { formatBytes, messageOf } from '../scene/errors';
import { gifRefusal } from '../scene/limits';
import { checkMargin, fittedOn, layoutOf, lineWidthIn, type Layout, type Page } from '../scene/page';
import { fittedAt, seenIn, turnOf, type Scene } from '../scene/scene';
import { shorterSide } from '../scene/view';
import type { FileJob } from '../viewer/headless';
import { drawInBrowser } from './browser';
import { checkFlags, DEFAULT_SIZE, pageWith, timingOf, type Flags } from './flags';
import { readScene } from './input';
import { PartialFile } from './partial-file';
import { say } from './say';
import { APP_FOLDER } from './serve';

const FORMATS = ['png', 'svg', 'csv', 'mp4', 'webm', 'gif', 'html'];

/** Names the file in whatever goes wrong with it. */
async function about<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // Node's own messages end in the call and the path, which may be a temporary one.
    const problem =
      'syscall' in Object(error) ? messageOf(error).replace(/^\w+: |, \w+( '.*)?$/gs, '') : messageOf(error);
    throw new Error(`${file}: ${problem}`, { cause: error });
  }
}

/** With no size given, the screen is taken to be of the default size, and the file is as large as it. */
function layoutFor({ style }: Scene, page: Page, flags: Flags, format: string): Layout {
  const layout = layoutOf({ size: 'screen', ...page }, DEFAULT_SIZE);
  checkMargin(layout);
  // Under a size in flags, lines keep their width in pixels. On a page they scale with the picture.
  // Thin lines in light would fade in a file past 1080p, so that is a print.
  const isPrint =
    style.shading === 'light' && style.lineWidth <= 2 && format !== 'svg' && shorterSide(layout) > 1080;
  const keepsWidth = (flags.width ?? flags.height) && !layout.paper && !isPrint;
  return { ...layout, lineWidth: layout.lineWidth ?? (keepsWidth ? style.lineWidth : undefined) };
}

async function writeScene(
  given: Scene,
  format: string,
  page: Page,
  flags: Flags,
  write: Write,
): Promise<void> {
  // A bare size is that of this one file, and no page to keep in it.
  // A figure's grid follows its page.
  const hasPage =
    given.page ??
    (given.guides?.levels && page.size) ??
    Object.keys(page).some((name) => name !== 'size' || flags.paper);
  const fits = flags.fit || flags.margin !== undefined;
  const scene = {
    ...given,
    ...(fits && fittedAt(turnOf(given))),
    ...(hasPage && { page }),
  };
  const layout = layoutFor(scene, page, flags, format);
  const onProgress = (share: number): void => showProgress(`${Math.floor(100 * share)}%`);
  const writeBlob = async (blob: Blob): Promise<void> => write(new Uint8Array(await blob.arrayBuffer()), 0);
  if (format === 'csv')
    return writeBlob(
      await encodeCsv(segmentListOf(scene.curve), { onProgress, numbersStrokes: flags.strokes }),
    );
  // A scene that cannot be built is refused before a browser is started. It is built in slices, so that Ctrl+C is heard.
  const cache = new Cache();
  await prepare(scene, cache);
  const model = modelOf(scene, cache);
  if (format === 'html')
    return writeBlob(
      encodeHtml(
        rewound(scene),
        await readFile(join(APP_FOLDER, 'figure.js'), 'utf8'),
        shorterSide(DEFAULT_SIZE),
      ),
    );
  if (format !== 'svg') {
    const film = format === 'png' ? undefined : ({ ...timingOf(flags), format } as FileJob['film']);
    const refusal = film?.format === 'gif' && gifRefusal({ ...layout, ...film });
    if (refusal) throw new Error(`${refusal} (.mp4 or .webm)`);
    const onEstimate = (bytes: number): void => console.log(`The GIF will be about ${formatBytes(bytes)}`);
    let isCut = false;
    await drawInBrowser(
      { scene, layout, screen: DEFAULT_SIZE, film },
      { onProgress, onEstimate, onCut: () => (isCut = true), write },
    );
    showProgress('');
    if (isCut) say('detail was cut: the curve covers itself too many times');
    return;
  }

  const lineWidth = lineWidthIn(layout, model.lineWidth, DEFAULT_SIZE);
  const view = scene.view ?? fittedOn(model.framing(scene.fit?.rotation), { ...layout, lineWidth });
  if (model.light) say('an SVG cannot hold light, so it is drawn in ink');
  const onReport = (report: string): void => (showProgress(''), console.log(report));
  const options = {
    ...layout,
    lineWidth,
    scene: seenIn(scene, view),
    transparent: page.transparent,
    plotter: flags.plotter,
  };
  return writeBlob(await encodeSvg(model, wholeViewport(view, layout), { ...options, onProgress, onReport }));
}

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export async function exportFile(input: string, output: string, flags: Flags): Promise<void> {
  const format = extname(output).toLowerCase().slice(1);
  if (!FORMATS.includes(format))
    throw new Error(`the output must end in .${FORMATS.join(', .')}, not "${output}"`);
  checkFlags(flags, format);

  const scene = await about(input, () => readScene(input));
  const page = pageWith(flags, scene.page);
  const file = await about(output, async () => new PartialFile(output));
  try {
    await about(input, () => writeScene(scene, format, page, flags, file.write)).catch((error: unknown) => {
      if (!file.failure) throw error;
    });
    await about(output, async () => file.finish());
  } finally {
    showProgress('');
    file.discard();
  }
}
