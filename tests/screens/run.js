// Takes the manual's pictures of the app: all of them, or those that are named.
import { mkdirSync, writeFileSync } from 'node:fs';
import { launchChromium } from '../support/chromium.js';
import { serveBuilt } from '../support/site.js';
import { SHOTS } from './shots.js';

const site = await serveBuilt('.');
const browser = await launchChromium();
const wanted = process.argv.slice(2);
mkdirSync('docs/screens', { recursive: true });
try {
  for (const [name, stage] of Object.entries(SHOTS)) {
    if (wanted.length && !wanted.includes(name)) continue;
    const page = await browser.newPage({
      viewport: { width: 1200, height: 760 },
      deviceScaleFactor: 1.5,
      reducedMotion: 'reduce',
    });
    await page.goto(site.url);
    const field = (label) => page.getByLabel(label, { exact: true });
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    await stage({
      page,
      field,
      press,
      type: (label, text) =>
        field(label)
          .fill(text)
          .then(() => field(label).press('Enter')),
      preset: (name) => press('Gallery').then(() => press(name)),
    });
    await page.mouse.move(600, 20);
    await page.evaluate(() => fractaline.settled());
    const webp = await page.evaluate(
      async (png) => {
        const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
        const canvas = Object.assign(document.createElement('canvas'), {
          width: image.width,
          height: image.height,
        });
        canvas.getContext('2d').drawImage(image, 0, 0);
        return canvas.toDataURL('image/webp', 0.8).split(',')[1];
      },
      (await page.screenshot()).toString('base64'),
    );
    writeFileSync(`docs/screens/${name}.webp`, Buffer.from(webp, 'base64'));
    await page.close();
  }
} finally {
  await browser.close();
  await site.close();
}
