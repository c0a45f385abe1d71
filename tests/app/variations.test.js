import { expect, test } from 'vitest';
import { sceneFromLink } from '../../src/scene/link.ts';
import { useApp } from '../support/app.js';

const open = useApp();

test('a variation is picked by keyboard, Undo brings back its sheet, and Back only closes the sheet', async () => {
  const app = await open({
    fresh: true,
    window: { width: 740, height: 400 },
    scene: { curve: { type: 'curlicue', steps: 3000 } },
  });
  const [{ page }, before] = [app, (await app.scene()).curve];
  const curve = async () => (await app.scene()).curve;
  const first = app.field('Variation 1');
  const pick = async () => {
    await first.locator('img').waitFor();
    await first.press('Enter');
    return curve();
  };
  await page.getByRole('button', { name: 'Variations' }).press('Enter');
  await app.field('Near').press('ArrowRight');
  expect(await app.field('Far').isChecked()).toBe(true);

  const picked = await pick();
  expect(picked.s).not.toBe(before.s);
  await app.field('Near').check();
  for (let times = 0; times < 2; times++) await page.keyboard.press('Control+z');
  expect([await curve(), await app.field('Far').isChecked()]).toEqual([before, true]);
  expect(await pick()).toEqual(picked);

  await page.evaluate(() => history.back());
  await first.waitFor({ state: 'hidden' });
  expect([await curve(), sceneFromLink(new URL(page.url()).hash).curve]).toEqual([picked, picked]);
});

test('no sheet is lost, Undo there takes back no other edit, and any card can be kept', async () => {
  const app = await open({
    fresh: true,
    window: { width: 740, height: 400 },
    scene: { curve: { type: 'curlicue', steps: 300 } },
  });
  const { page } = app;
  await app.type('Steps', '500');
  await app.press('Variations');
  const first = () =>
    app
      .field('Variation 1')
      .locator('img')
      .evaluate(async (image) => {
        await image.decode();
        const context = new OffscreenCanvas(32, 32).getContext('2d');
        context.drawImage(image, 0, 0, 32, 32);
        return context.getImageData(0, 0, 32, 32).data.join();
      });
  const sheets = [await first()];
  await app.press('Others');
  sheets.push(await first());
  for (let times = 0; times < 2; times++) await page.keyboard.press('Control+z');
  expect([sheets[1] === sheets[0], (await first()) === sheets[0], (await app.scene()).curve.steps]).toEqual([
    false,
    true,
    500,
  ]);
  await app.press('Others');
  await page.keyboard.press('Control+Shift+z');
  expect((await first()) === sheets[1]).toBe(true);

  const kept = () =>
    page.evaluate(() => Object.values(localStorage).map((text) => JSON.parse(text).scene.curve.s));
  await app.press('Keep variation 2');
  await app.field('Variation 1').hover();
  await page.keyboard.press('k');
  await expect.poll(kept).toHaveLength(2);
  await app.press('Variation 1');
  expect(await kept()).toContain((await app.scene()).curve.s);
});
