import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launchChromium } from '../support/chromium.js';
import { serveBuilt } from '../support/site.js';
import { MEASURES } from './measures.js';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const callerOf =
  (page) =>
  (name, ...args) =>
    page.evaluate(([name, args]) => bench[name](...args), [name, args]);

const site = await serveBuilt(import.meta.dirname, { configFile: false });
const app = await serveBuilt('.');
const browser = await launchChromium({ gpu: true });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(site.url);
  const devtools = await page.context().newCDPSession(page);
  const inPage = callerOf(page);

  const tools = {
    inPage,
    /** In a browser that has compiled nothing: the time to a scene, asked for as soon as the app has opened. */
    async asVisitor(scene) {
      const fresh = await launchChromium({ gpu: true });
      const visit = await fresh.newPage({ viewport: { width: 1280, height: 720 } });
      await visit.goto(app.url);
      const time = await visit.evaluate(async (scene) => {
        await fractaline.settled();
        const began = performance.now();
        await fractaline.load({ version: 1, ...scene });
        await fractaline.settled();
        return performance.now() - began;
      }, scene);
      await fresh.close();
      return time;
    },
    /** Gives `work` the `inPage` of a laptop's screen where WebGL's draw and clear calls do nothing. */
    async withoutDrawing(work) {
      const laptop = await browser.newPage({ viewport: { width: 1440, height: 900 }, deviceScaleFactor: 2 });
      await laptop.addInitScript(() => {
        const { prototype } = WebGL2RenderingContext;
        for (const name of Object.getOwnPropertyNames(prototype))
          if (/^(draw(Arrays|Elements)|clear($|Buffer))/.test(name)) prototype[name] = () => {};
      });
      await laptop.goto(site.url);
      const inLaptop = callerOf(laptop);
      await inLaptop('resize', 1440, 900);
      const result = await work(inLaptop);
      await laptop.close();
      return result;
    },
    async atPixelRatio(deviceScaleFactor, work) {
      const emulate = (deviceScaleFactor) =>
        devtools.send('Emulation.setDeviceMetricsOverride', {
          width: 1280,
          height: 720,
          mobile: false,
          deviceScaleFactor,
        });
      await emulate(deviceScaleFactor);
      const result = await work();
      await emulate(1);
      return result;
    },
    /** Takes each timing in turn, round after round, so that all see the same noise. Returns their medians. */
    async sideBySide(...timings) {
      const rounds = [];
      for (let round = 0; round < Number(values.rounds); round++) {
        const results = [];
        for (const timing of timings) results.push(await timing());
        rounds.push(results.flat());
      }
      return rounds[0].map((_, i) => median(rounds.map((results) => results[i])));
    },
    /** Megabytes of live typed arrays in the page, plus what the viewer holds on the GPU. */
    async megabytes({ collect = true } = {}) {
      if (collect) await devtools.send('HeapProfiler.collectGarbage');
      const { backingStorageSize, usedSize } = await devtools.send('Runtime.getHeapUsage');
      const { gpuBytes } = await inPage('stats');
      return { buffers: (backingStorageSize + gpuBytes) / 2 ** 20, heap: usedSize / 2 ** 20 };
    },
  };

  await inPage('warmUp');
  console.log(
    `${cpus().length} × ${cpus()[0].model}; Chromium ${browser.version()}; ${await inPage('renderer')}\n`,
  );
  console.log('| Measure | Figures | Result |\n| --- | --- | --- |');
  for (const [name, measure] of Object.entries(MEASURES))
    if (!positionals.length || positionals.includes(name))
      for (const cells of await measure(tools)) console.log(`| ${cells.join(' | ')} |`);
} finally {
  await browser.close();
  await site.close();
  await app.close();
}
