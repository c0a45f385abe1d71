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
  await page.keyboard.press('Control+z');
  expect([await curve(), await app.field('Far').isChecked()]).toEqual([before, true]);
  expect(await pick()).toEqual(picked);

  await page.evaluate(() => history.back());
  await first.waitFor({ state: 'hidden' });
  expect([await curve(), sceneFromLink(new URL(page.url()).hash).curve]).toEqual([picked, picked]);
});
