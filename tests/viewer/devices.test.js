import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sceneFromLink } from '../../src/scene/link.ts';
import { useApp } from '../support/app.js';
import { agreement, inkOf, shareDiffering } from '../support/pictures.js';

const open = useApp();
const SMALL = { width: 400, height: 300 };
const DRAGON = { curve: { type: 'dragon' } };

test('an export goes on in a hidden tab, whose timers do not fire', async () => {
  const app = await open({ fresh: true, viewport: SMALL, scene: DRAGON });
  const expected = await app.png({ width: 1200, height: 300 });
  await app.page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    window.setTimeout = window.requestAnimationFrame = () => 0;
  });
  expect(shareDiffering(await app.png({ width: 1200, height: 300 }), expected)).toBe(0);
});

test('without AbortSignal.any there is a picture, and a file', async () => {
  const app = await open({ viewport: SMALL, before: () => void delete AbortSignal.any });
  expect(shareDiffering(await app.png(SMALL), await app.screen())).toBe(0);
  expect(inkOf(await app.screen()).area).toBeGreaterThan(500);
});

test('a failure to draw reaches the user', async () => {
  const app = await open({ fresh: true, viewport: SMALL });
  await app.page.evaluate(() => {
    WebGL2RenderingContext.prototype.fenceSync = () => {
      throw new Error('out of cheese');
    };
  });
  await expect(app.load(DRAGON)).rejects.toThrow('out of cheese');
  expect(await app.alerts()).toContain('out of cheese');
});

/** Makes GL fail, from now on, in one of its silent ways. */
function breakGl([way, shaders]) {
  const { prototype } = WebGL2RenderingContext;
  const { shaderSource, framebufferTexture2D, bufferData, getError } = prototype;
  let error;
  const ways = {
    compile: {
      shaderSource(shader, source) {
        shaderSource.call(this, shader, source.includes(shaders) ? `${source}\n#error no cheese` : source);
      },
    },
    link: {
      shaderSource(shader, source) {
        shaderSource.call(this, shader, source.replace('void main', 'void other'));
      },
    },
    target: {
      framebufferTexture2D(target, attachment, kind) {
        framebufferTexture2D.call(this, target, attachment, kind, null, 0);
      },
    },
    memory: {
      bufferData(target, data, usage) {
        if (data.byteLength < 1000) bufferData.call(this, target, data, usage);
        else error = this.OUT_OF_MEMORY;
      },
      getError() {
        const first = error ?? getError.call(this);
        error = undefined;
        return first;
      },
    },
  };
  Object.assign(prototype, ways[way]);
}

/** GL's own warnings come late, so the page is closed before they are excused. */
async function excuseWarnings(app) {
  await app.page.close();
  app.errors = app.errors.filter((error) => !error.includes('INVALID_'));
}

/** A wide pen needs shaders that the page has not warmed. */
const LIGHT = { ...DRAGON, style: { shading: 'light', lineWidth: 8 } };

test.each([
  ['compile', /could not compile a shader: .*no cheese/],
  ['link', /could not (compile|link) a shader: .*main/i],
  ['target', /framebuffer is incomplete/],
  ['memory', /ran out of memory/],
])('a failure of the GPU (%s) is an error each time, and never a blank file', async (way, cause) => {
  const app = await open({ fresh: true, viewport: SMALL });
  await app.page.evaluate(breakGl, [way, '']);
  for (let time = 0; time < 2; time++) {
    await expect(app.load(LIGHT)).rejects.toThrow(cause);
    expect(await app.alerts()).toMatch(cause);
    await expect(app.png(SMALL)).rejects.toThrow(cause);
    await expect(app.exported('exportVideo', { ...SMALL, seconds: 1, fps: 1 })).rejects.toThrow(cause);
  }
  // The first picture has its shaders already.
  if (way === 'compile') await app.load({});
  await excuseWarnings(app);
});

test('a shader that fails only on the canvas is an error too', async () => {
  const app = await open({ fresh: true, viewport: SMALL });
  // Its last statement, since the build takes a shader's spaces out.
  const present = readFileSync('shaders/present.frag', 'utf8').trim().split('\n').at(-2).trim();
  await app.page.addInitScript(breakGl, ['compile', present]);
  await app.page.reload();
  await expect(app.settled()).rejects.toThrow(/no cheese/);
  expect(await app.alerts()).toMatch(/no cheese/);
  await excuseWarnings(app);
});

test('GL is asked nothing while it draws with what it has', async () => {
  const app = await open({ fresh: true, viewport: SMALL });
  await app.page.evaluate(() => {
    window.asked = 0;
    for (const name of ['getError', 'checkFramebufferStatus', 'getProgramParameter']) {
      const ask = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        window.asked++;
        return ask.apply(this, args);
      };
    }
  });
  const counts = () => app.page.evaluate(() => [window.asked, window.gl.draws]);
  await app.load({});
  const [asked, draws] = await counts();
  for (let time = 0; time < 3; time++) await app.load({});
  expect(await counts()).toEqual([asked, expect.toSatisfy((count) => count > draws)]);
});

test('a canvas larger than the largest texture gets the picture at a lower resolution', async () => {
  const before = () => {
    const { prototype } = WebGL2RenderingContext;
    const { getParameter, texImage2D } = prototype;
    prototype.getParameter = function (name) {
      return name === this.MAX_TEXTURE_SIZE ? 2048 : getParameter.call(this, name);
    };
    prototype.texImage2D = function (...args) {
      if (Math.max(args[3], args[4]) > 2048) console.error('The texture is too large');
      return texImage2D.apply(this, args);
    };
  };
  const viewport = { width: 2600, height: 200 };
  const app = await open({ viewport, before, scene: { curve: { type: 'koch' }, style: { lineWidth: 2 } } });
  expect(await app.page.evaluate(() => document.querySelector('canvas').width)).toBe(2048);
  expect(agreement(await app.screen(), await app.png(viewport))).toBe(1);
});

test('at 125%, the canvas has the very pixels that the browser gives it', async () => {
  const args = ['--force-device-scale-factor=1.25', '--window-size=803,402'];
  const app = await open({ args, isReal: true });
  for (const width of [301, 302, 303, 304]) {
    const sizes = await app.page.evaluate(async (width) => {
      const canvas = document.querySelector('canvas');
      canvas.parentElement.style.width = `${width + 0.4}px`;
      const [{ devicePixelContentBoxSize }] = await new Promise((resolve) =>
        new ResizeObserver(resolve).observe(canvas, { box: 'device-pixel-content-box' }),
      );
      await settled();
      return [canvas.width, devicePixelContentBoxSize[0].inlineSize];
    }, width);
    expect(sizes).toEqual([sizes[1], expect.closeTo(1.25 * width, -0.6)]);
  }
});

test('no shader has a flat varying or a struct, which some drivers get wrong', () => {
  const code = readdirSync('shaders').map((file) =>
    readFileSync(`shaders/${file}`, 'utf8').replace(/\/\/.*/g, ''),
  );
  expect([code.length > 5, code.filter((source) => /\b(flat|struct)\b/.test(source))]).toEqual([true, []]);
});

test('the keypad’s Enter applies a value', async () => {
  const app = await open();
  await app.field('Depth').fill('1');
  await app.field('Depth').press('NumpadEnter');
  expect((await app.scene()).curve.depth).toBe(1);
});

test('a long zoom writes the address once, when the view has rested', async () => {
  const app = await open({ fresh: true, viewport: SMALL });
  await app.page.clock.install();
  await app.page.clock.pauseAt(Date.now() + 5000);
  await app.page.evaluate(() => {
    const { replaceState } = history;
    window.writes = 0;
    history.replaceState = (...args) => (window.writes++, replaceState.apply(history, args));
  });
  for (let step = 0; step < 20; step++) {
    await app.page.locator('canvas').dispatchEvent('wheel', { deltaY: -10 });
    await app.page.clock.runFor(300);
  }
  await app.page.clock.runFor(2000);
  const [writes, hash, scene] = await app.page.evaluate(() => [
    window.writes,
    location.hash,
    fractaline.scene(),
  ]);
  expect([writes, sceneFromLink(hash)]).toEqual([1, scene]);
});

test('on a GPU that keeps up, a moving view is the same placements under another camera', async () => {
  const before = () => {
    // Every slice seems to take no time.
    performance.now = () => 0;
    window.seen = { cameras: new Set(), placements: new Set() };
    const { prototype } = WebGL2RenderingContext;
    const { uniform4fv, uniformMatrix4fv, drawElementsInstanced } = prototype;
    let [camera, placement] = [];
    prototype.uniform4fv = function (location, values) {
      placement = String(values.slice(0, 4));
      return uniform4fv.call(this, location, values);
    };
    prototype.uniformMatrix4fv = function (location, transpose, values) {
      camera = String(values);
      return uniformMatrix4fv.call(this, location, transpose, values);
    };
    prototype.drawElementsInstanced = function (...args) {
      window.seen.cameras.add(camera);
      window.seen.placements.add(placement);
      return drawElementsInstanced.apply(this, args);
    };
  };
  const app = await open({ viewport: SMALL, before, scene: { curve: { type: 'koch', depth: 3 } } });
  const counts = await app.page.evaluate(async () => {
    const { setTimeout: wait } = window;
    // However slowly the frames come, the view does not rest.
    window.setTimeout = (run, time) => wait(run, time === 70 ? 1e6 : time);
    for (const set of Object.values(window.seen)) set.clear();
    for (let frame = 1; frame <= 8; frame++) {
      document
        .querySelector('canvas')
        .dispatchEvent(new WheelEvent('wheel', { deltaY: -5, clientX: 100, clientY: 100 }));
      while (window.seen.cameras.size < frame) await new Promise(requestAnimationFrame);
    }
    return [window.seen.cameras.size, window.seen.placements.size];
  });
  expect(counts).toEqual([8, 1]);
});
