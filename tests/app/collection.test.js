import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { still } from '../../src/app/gallery/card.ts';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { modelOf } from '../../src/curves/common/builder.ts';
import { parseCollection } from '../../src/scene/collection.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { useApp } from '../support/app.js';

const open = useApp();
// Saved by version 1 of the collection's format. Never regenerate it.
const FIXTURE = readFileSync('tests/fixtures/collection-v1.json', 'utf8');
const namesIn = (page) =>
  page.getByLabel('Name', { exact: true }).evaluateAll((inputs) => inputs.map(({ value }) => value));

test('two tabs keep scenes side by side; an entry is renamed, removed, brought back and opened', async () => {
  const app = await open({ fresh: true, scene: { title: 'First', page: { size: 'A3', portrait: true } } });
  const [{ page }, scene] = [app, await app.scene()];
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.evaluate(() =>
    fractaline.load({ version: 1, title: 'Second', curve: { type: 'dragon', depth: 4 } }),
  );
  await app.press('Keep');
  await page.getByText('Kept in the gallery').waitFor();
  await app.press('Gallery');
  await other.getByRole('button', { name: 'Keep' }).click();
  await expect.poll(() => namesIn(page)).toEqual(['Second', 'First']);
  await expect
    .poll(() => page.$$eval('.kept img', (images) => images.map(({ naturalWidth }) => naturalWidth)))
    .toEqual([400, 400]);

  await app.field('Name').last().fill('<i>Mine</i>');
  // Another tab adds an entry, and removes it, while the name is being typed.
  await other.evaluate(() => {
    const entry = { version: 1, id: 'a', keptAt: 1e14, scene: { version: 1, curve: { type: 'koch' } } };
    localStorage.setItem('fractaline.kept.a', JSON.stringify(entry));
  });
  await expect.poll(() => app.field('Name').count()).toBe(3);
  await other.evaluate(() => localStorage.removeItem('fractaline.kept.a'));
  await expect.poll(() => app.field('Name').count()).toBe(2);
  expect(await page.evaluate(() => document.activeElement.value)).toBe('<i>Mine</i>');
  await app.field('Name').last().press('Enter');
  await app.press('Remove Second');
  expect(await namesIn(page)).toEqual(['<i>Mine</i>']);
  await page.locator('#gallery').getByRole('button', { name: 'Undo' }).click();
  await app.load({ curve: { type: 'dragon', depth: 2 } });
  await app.press('Remove Second');
  await page.keyboard.press('Control+z');
  expect([await namesIn(page), (await app.scene()).curve.depth]).toEqual([['Second', '<i>Mine</i>'], 2]);
  await page.reload();
  await app.load({ curve: { type: 'dragon', depth: 1 } });
  await app.press('Gallery');
  expect(await namesIn(page)).toEqual(['Second', '<i>Mine</i>']);
  await app.press('Open <i>Mine</i>');
  expect(await app.scene()).toEqual({ ...scene, title: '<i>Mine</i>' });
});

test('the version 1 file is read whole, once only, and saved again as it was; what is unreadable stays', async () => {
  const app = await open({ fresh: true });
  const { entries } = JSON.parse(FIXTURE);
  expect(parseCollection(FIXTURE)).toEqual({ entries, faults: [] });
  await app.page.evaluate(() => localStorage.setItem('fractaline.kept.z', '{"version":2}'));
  for (const added of [2, 0]) {
    await app.drop('mine.json', FIXTURE);
    await app.page.getByText(`Added ${added} of 2`).waitFor();
  }
  await app.page.getByText('1 more cannot be read').waitFor();
  const { bytes } = await app.download(() => app.press('Back up'));
  expect(new Set(JSON.parse(bytes).entries)).toEqual(new Set([...entries, { version: 2 }]));

  await app.page.evaluate(() => localStorage.clear());
  await app.drop('saved.json', bytes);
  await expect.poll(app.alerts).toMatch(/Added 2 of 3 .* 1 could not be read\. Entry \d: /);
  await app.drop('bad.json', FIXTURE.replace('"koch"', '"kock"'));
  await expect.poll(app.alerts).toMatch(/Added 0 of 2 .* Entry \d: curve\.type/);
});

test('a renamed scene is still one card, after Keep and after its backup; a double click removes one', async () => {
  const app = await open({ fresh: true });
  const { page } = app;
  for (const depth of [2, 1]) {
    await app.load({ curve: { type: 'koch', depth } });
    await app.press('Keep');
    await page.getByText('Kept in the gallery').waitFor();
    await page.evaluate(() => document.getElementById('messages').replaceChildren());
  }
  await app.press('Gallery');
  const { bytes } = await app.download(() => app.press('Back up'));
  await app.field('Name').first().fill('Star');
  await app.press('Close');
  await app.press('Keep');
  await page.getByText('already, as Star').waitFor();
  await app.drop('backup.json', bytes);
  await page.getByText('Added 0 of 2').waitFor();
  expect(await namesIn(page)).toEqual(['Star', '']);

  const scene = await app.scene();
  await page.getByRole('button', { name: 'Remove Star' }).dblclick();
  expect([await namesIn(page), await app.scene(), await page.locator('#gallery').isVisible()]).toEqual([
    [''],
    scene,
    true,
  ]);
});

test.each(['x', '\n'])('an entry with a title of 18 MB of %j does not cost the others', (sign) => {
  const file = JSON.parse(FIXTURE);
  const title = sign.repeat(18e6 / (JSON.stringify(sign).length - 2));
  const entries = [{ ...file.entries[0], scene: { ...file.entries[0].scene, title } }, ...file.entries];
  expect(parseCollection(JSON.stringify({ ...file, entries }))).toEqual({
    entries: file.entries,
    faults: [expect.stringMatching(/^Entry 1: title must be text of up to 200/)],
  });
});

test('keeping asks the browser to persist, and the gallery says where scenes live', async () => {
  const app = await open({
    before: () => void (navigator.storage.persist = async () => (window.asked = true)),
  });
  const asked = () => app.page.evaluate(() => window.asked);
  expect(await asked()).toBe(undefined);
  await app.press('Keep');
  await expect.poll(asked).toBe(true);
  await app.press('Gallery');
  const yours = app.page.locator('#gallery section');
  expect(await yours.innerText()).toMatch(/only in this browser, at 127\.0\.0\.1:\d+/);
  expect(await yours.locator('header button').allInnerTexts()).toEqual(['Back up']);
});

test('a thumbnail that fails gives its cause, and the scene is kept', async () => {
  const app = await open({ fresh: true });
  await app.page.evaluate(() => {
    const { setItem } = Storage.prototype;
    Storage.prototype.setItem = function (key, text) {
      if (text.includes('thumbnail')) throw new DOMException('', 'QuotaExceededError');
      setItem.call(this, key, text);
    };
  });
  await app.press('Keep');
  await expect
    .poll(app.alerts)
    .toMatch(/^Kept in the gallery, but without a thumbnail.*no room left for one/);
  await app.load({ title: 'Second', curve: { type: 'koch', depth: 2 } });
  await app.page.evaluate(
    () => void (window.createImageBitmap = () => Promise.reject(new Error('No cheese'))),
  );
  await app.press('Keep');
  await expect.poll(app.alerts).toMatch(/^Kept in the gallery, but without a thumbnail\. No cheese/);
  await app.press('Gallery');
  expect(await namesIn(app.page)).toEqual(['Second', '']);
});

test('the gallery’s snowfalls open on a full sky, playing or still', () => {
  const skies = PRESETS.filter(({ scene }) => scene.curve.type === 'snowfall').map(({ scene }) =>
    checkScene(scene),
  );
  const flakesIn = (scene) => modelOf(scene).curve.tree.root.parts().length;
  expect(skies.map((sky) => [sky.animation.playing, flakesIn(sky), flakesIn(still(sky))])).toEqual([
    [true, 60, 60],
    [true, 150, 150],
  ]);
});

test('the gallery’s filled outlines have no seam in their colours', () => {
  const outlines = PRESETS.filter(
    ({ scene: { curve, style } }) =>
      style.fill && style.colors.length > 1 && !['snowfall', 'plant'].includes(curve.type),
  );
  expect(new Set(outlines.map(({ scene }) => scene.style.blend))).toEqual(new Set(['loop']));
});

test('storage that is full or refused gets a message', async () => {
  const app = await open({ fresh: true });
  await app.page.evaluate(() => {
    for (let size = 2 ** 22, key = 0; size >= 1;)
      try {
        localStorage.setItem(key++, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
  });
  await app.press('Keep');
  await expect.poll(app.alerts).toMatch(/storage is full/);
  await app.page.evaluate(
    () =>
      Object.defineProperty(window, 'localStorage', {
        get: () => {
          throw new DOMException('', 'SecurityError');
        },
      }) && 0,
  );
  await app.press('Keep');
  await expect.poll(app.alerts).toMatch(/does not let the page store/);
  await app.press('Gallery');
  await app.page.getByRole('button', { name: 'Twindragon' }).waitFor();
});
