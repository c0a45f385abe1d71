import { readFile } from 'node:fs/promises';
import { afterEach, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { sceneToLink } from '../../src/scene/link.ts';
import { launchChromium } from './chromium.js';
import { decodePng, INK } from './pictures.js';

/** Black on white, with a light curve unless another is given. */
export const inked = (scene = {}) => ({
  version: 1,
  curve: { type: 'koch', depth: 3 },
  ...scene,
  style: { ...INK, ...scene.style },
});

/** In CSS pixels. */
const BARS = { top: 48, status: 26, panel: 320, handle: 45 };
const isNarrow = ({ width }) => width <= 720;

/** The window that leaves the picture this size: beside the panel, or if it is small, above the closed sheet. */
export function windowFor({ width, height }) {
  const beside = { width: width + BARS.panel, height: height + BARS.top + BARS.status };
  return isNarrow(beside) ? { width, height: beside.height + BARS.handle } : beside;
}

/** A point of the picture, in the window. */
export const onPicture = (x, y) => [x, y + BARS.top];

/** Where in Save each of its buttons is: a kind of file, and a format. */
const SAVE_BUTTONS = {
  'Save PNG': ['Picture', 'PNG'],
  'Copy picture': ['Picture', 'PNG'],
  'Save SVG': ['Picture', 'SVG'],
  'Save plot': ['Plot'],
  'Save video': ['Video', 'MP4'],
  'Save GIF': ['Video', 'GIF'],
  'Save CSV': ['Data', 'Vertices'],
  'Save scene': ['Data', 'Scene'],
};
const PAGE_FIELDS = ['Size', 'Title', 'Lines', 'DPI', 'Margin', 'Width', 'Height'];

/** Drives the built app as a user or a script on the page would. */
class App {
  errors = [];

  constructor(page) {
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' || /GL_INVALID|WebGL: INVALID/.test(message.text()))
        this.errors.push(message.text());
    });
    page.on('request', (request) => {
      if (/^https?:/.test(request.url()) && !request.url().startsWith(inject('site').url))
        this.errors.push(`Requested ${request.url()}`);
    });
  }

  settled = () => this.page.evaluate(() => settled());
  scene = () => this.page.evaluate(() => settled().then(() => fractaline.scene()));
  stats = () => this.page.evaluate(() => settled().then(() => fractaline.stats()));
  load = (scene) => this.page.evaluate((scene) => fractaline.load(scene).then(settled), inked(scene));
  field = (label) => this.page.getByLabel(label, { exact: true });
  togglePanel = () => this.press('Settings');
  openFolder = (title) => this.page.locator('.lil-title').filter({ hasText: title }).click();
  isSaving = () => this.page.locator('.saving').isVisible();
  radio = (name) => this.page.getByRole('radio', { name, exact: true });
  status = () => this.page.locator('#status').innerText();
  alerts = async () => (await this.page.getByRole('alert').allInnerTexts()).join('\n');

  /** Opens the folded sections of the panel that hold something. */
  async reveal(locator) {
    await locator.evaluate((target) => {
      for (let folder = target; (folder = folder.parentElement.closest('.lil-closed:not(.lil-root)'));)
        folder.firstChild.click();
    });
    return locator;
  }

  async toggleSave() {
    await this.page.locator('nav').getByRole('button', { name: 'Save', exact: true }).click();
    // Its code is fetched on first use.
    await this.page.locator('.finish').waitFor({ state: 'attached' });
  }

  /** Opens Save if it is closed, and makes some choices there. */
  async openSave(...choices) {
    if (!(await this.isSaving())) await this.toggleSave();
    for (const name of choices) await this.radio(name).check();
  }

  async press(name) {
    const shown = this.page.getByRole('button', { name, exact: true });
    const folded = this.page.locator('.lil-closed .lil-function').getByText(name, { exact: true });
    if (SAVE_BUTTONS[name]) await this.openSave(...SAVE_BUTTONS[name]);
    else if (await folded.count()) await this.reveal(folded.last());
    else if (await this.page.locator('#more[hidden]').getByText(name, { exact: true }).count())
      await this.press('More');
    await shown.click();
    if (['Gallery', 'Variations', 'Share'].includes(name)) await this.page.locator('dialog[open]').waitFor();
  }

  async tick(label, on = true) {
    await (await this.reach(label)).setChecked(on);
  }

  /** These settings are no part of a scene, so no reset undoes them, and the page is not shared. */
  noteSetting(label) {
    if (['Seconds', 'Frame rate', 'Number strokes', 'Grid', 'Edit', 'Enlarge'].includes(label))
      this.device = false;
  }

  async reach(label) {
    this.noteSetting(label);
    if (PAGE_FIELDS.includes(label)) await this.openSave();
    return this.reveal(this.field(label));
  }

  /** In a menu or among radios. */
  async choose(label, option) {
    const field = await this.reach(label);
    if ((await field.getAttribute('role')) === 'radiogroup')
      await field.getByLabel(option, { exact: true }).check();
    else await field.selectOption({ label: option });
  }

  async type(label, text) {
    await this.reach(label);
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  /** The canvas as the user sees it, without what lies over it. */
  async screen() {
    await this.settled();
    return decodePng(
      await this.page.screenshot({
        clip: await this.page.locator('canvas').boundingBox(),
        style:
          '#stage > :not(#picture), #picture > div, #marks, dialog, #status { opacity: 0 } canvas:focus-visible { outline: none !important }',
      }),
    );
  }

  async exported(method, options) {
    const dataUrl = await this.page.evaluate(
      async ([method, options]) => {
        const reader = new FileReader();
        reader.readAsDataURL(await fractaline[method](options));
        return new Promise((resolve) => (reader.onload = () => resolve(reader.result)));
      },
      [method, options],
    );
    return Buffer.from(dataUrl.split(',')[1], 'base64');
  }

  png = async (options) => decodePng(await this.exported('exportPng', options));

  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  drop(name, bytes) {
    return this.page.evaluate(
      ([name, base64]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
        document
          .querySelector('canvas')
          .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, Buffer.from(bytes).toString('base64')],
    );
  }

  async drag([x0, y0], [x1, y1], midway) {
    await this.page.mouse.move(x0, y0);
    await this.page.mouse.down();
    await this.page.mouse.move(x1, y1, { steps: 4 });
    await midway?.();
    await this.page.mouse.up();
  }
}

/** It ends in a task of its own. DevTools loses a promise if garbage is collected among the microtasks that follow it. */
function offerSettled() {
  const { setTimeout } = window;
  window.settled = () => fractaline.settled().finally(() => new Promise((resolve) => setTimeout(resolve)));
}

/** Counts what reaches WebGL, whatever `stats()` claims. */
function spyOnGl() {
  const seen = (window.gl = { uploads: 0, buffers: 0, textures: 0, modes: [], largestDraw: 0, draws: 0 });
  const spy = (name, note) => {
    const original = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) {
      note(...args);
      return original.apply(this, args);
    };
  };
  for (const name of ['bufferData', 'bufferSubData']) spy(name, () => seen.uploads++);
  spy('createBuffer', () => seen.buffers++);
  spy('deleteBuffer', () => seen.buffers--);
  spy('createTexture', () => seen.textures++);
  spy('deleteTexture', () => seen.textures--);
  spy('drawArrays', () => seen.draws++);
  const drawn = (mode, count, instances) => {
    seen.draws++;
    seen.modes[mode] = true;
    seen.largestDraw = Math.max(seen.largestDraw, count * instances);
  };
  spy('drawArraysInstanced', (mode, first, count, instances) => drawn(mode, count, instances));
  spy('drawElementsInstanced', (mode, count, type, offset, instances) => drawn(mode, count, instances));
}

/** One for each worker, with a page to spare for each kind of device. They end when the worker does. */
let browser;
const spare = new Map();

/** Leaves a page as the app opens, with nothing to draw. */
async function reset({ page }) {
  await page.context().clearPermissions();
  await page.evaluate(
    (blank) => {
      for (const dialog of document.querySelectorAll('dialog')) dialog.close();
      for (const folder of document.querySelectorAll('.lil-root .lil-gui:not(.untitled, .lil-closed)'))
        folder.firstChild.click();
      document.querySelector('.kinds > button')?.click();
      document.querySelector('.review')?.remove();
      document.getElementById('panel').scrollTop = 0;
      document.activeElement.blur();
      document.getElementById('messages').replaceChildren();
      window.gl.modes = [];
      window.gl.largestDraw = 0;
      // Another kind of curve first, so that the panel is built anew.
      const other = fractaline.load({ ...blank, curve: { type: 'dragon', depth: 0 } });
      return Promise.all([other, fractaline.load(blank)]);
    },
    inked({ curve: { type: 'koch', depth: 0 }, view: { x: '9', y: '0', size: 1 } }),
  );
}

const showPanel = ({ page }, isOpen) =>
  page.evaluate(async (isOpen) => {
    await (window.fractaline && settled());
    const panel = document.querySelector('.lil-root');
    if (panel?.matches('.lil-closed') === isOpen) panel.firstChild.click();
    return window.fractaline && settled();
  }, isOpen);

async function reuse(app, { scene, viewport, reducedMotion, permissions = [] }, hasPanel) {
  spare.delete(app.device);
  await app.page.context().grantPermissions(permissions);
  await app.page.emulateMedia({ reducedMotion });
  await app.page.setViewportSize(viewport);
  await showPanel(app, hasPanel);
  await app.load(scene);
  return app;
}

async function create(
  { scene, hash = sceneToLink(inked(scene)), before, args, isReal, ...options },
  hasPanel,
) {
  const own = args && (await launchChromium({ args }));
  if (own) onTestFinished(() => own.close());
  // A window that is not emulated has the browser's own pixel ratio.
  const context = await (own ?? browser).newContext(isReal ? { ...options, viewport: null } : options);
  const app = new App(await context.newPage());
  for (const script of [offerSettled, spyOnGl, before]) if (script) await app.page.addInitScript(script);
  await app.page.goto(inject('site').url + hash);
  await showPanel(app, hasPanel);
  return app;
}

/** Names the pages that can stand in for one with these options, if any can. */
function deviceOf({ viewport, hasTouch, isMobile, ...others }) {
  const canChange = (name) => ['scene', 'reducedMotion', 'permissions'].includes(name);
  return Object.keys(others).every(canChange) && String([isNarrow(viewport), hasTouch, isMobile]);
}

/**
 * Gives a test file a browser. Every test fails on a console error, or on a request that leaves the site.
 * `viewport` is the size of the picture; a test of the layout gives that of the `window` instead.
 * Opening the app is slow in software, so tests on the same kind of device share a page. `fresh` opts out.
 */
export function useApp() {
  const opened = [];
  // Compositing on the CPU spares the software GPU the panel.
  beforeAll(async () => void (browser ??= await launchChromium({ args: ['--disable-gpu-compositing'] })));
  afterEach(async ({ task }) => {
    const apps = opened.splice(0);
    for (const app of apps)
      if (app.device && !spare.has(app.device) && task.result.state !== 'fail') {
        await reset(app);
        spare.set(app.device, app);
      } else await app.page.context().close();
    expect(apps.flatMap(({ errors }) => errors.splice(0))).toEqual([]);
  });

  return async ({ fresh, window, viewport = { width: 900, height: 600 }, ...given } = {}) => {
    const options = { viewport: window ?? windowFor(viewport), reducedMotion: 'reduce', ...given };
    const hasPanel = !!window || !isNarrow(options.viewport);
    const device = !fresh && deviceOf(options);
    const app = await (spare.has(device)
      ? reuse(spare.get(device), options, hasPanel)
      : create(options, hasPanel));
    opened.push(Object.assign(app, { device }));
    return app;
  };
}
