import type { Scene } from '../scene/scene';
import { escaped, inertJson } from './svg-text';

/** The browser itself holds the page to making no request. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; worker-src blob:";

/**
 * One web page that holds a scene and the viewer. `script` is the build's figure.js. Lines keep the weight that they have in a
 * picture of `side` CSS pixels. The scene comes first, where `sceneInSvg` finds it.
 */
export const encodeHtml = (scene: Scene, script: string, side: number): Blob =>
  new Blob(
    [
      '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n',
      '<meta name="viewport" content="width=device-width, initial-scale=1">\n',
      `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n`,
      `<title>${escaped(scene.title || 'Fractaline')}</title>\n<link rel="icon" href="data:,">\n`,
      `<script type="application/json" data-side="${side}" id="fractaline-scene">${inertJson(JSON.stringify(scene))}</script>\n`,
      '<body>\n<noscript>This figure needs JavaScript to draw.</noscript>\n',
      `<script>${script.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>\n`,
    ],
    { type: 'text/html' },
  );
