import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { sceneToLink } from '../../src/scene/link.ts';
import { useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { INK } from '../support/pictures.js';

const open = useApp();
const DRAGON = 'start : F\nrules : (F → F+G), (G → F−G)\nangle : 90°\nn = 5';
const countIn = async (app) => segments((await app.scene()).curve).length / 4;

async function paste(app, text, target = app.page.locator('canvas')) {
  await app.page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await target.press('ControlOrMeta+v');
}

test('a definition, a scene and a link open when pasted on the page or into Rules; a click changes what a symbol does', async () => {
  const app = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
  const koch = await app.scene();
  await paste(app, DRAGON);
  await expect.poll(() => countIn(app)).toBe(32);
  expect(await app.page.locator('#panel .notes').innerText()).toContain('G was taken to draw');
  await app.press('G draws');
  await app.page.getByRole('button', { name: 'G moves' }).waitFor();
  expect([await countIn(app), await app.page.locator('#panel .notes').innerText()]).toEqual([16, '']);

  await paste(app, 'n=2, δ=60°\nF\nF → F−F++F−F', app.field('Rules'));
  await expect.poll(() => app.field('Rules').inputValue()).toBe('F → F-F++F-F');
  expect((await app.scene()).curve).toMatchObject({ angle: 60, depth: 2 });
  await paste(app, 'F → F(2)+F');
  await expect.poll(app.alerts).toMatch(/pasted text was not opened.*parameters/);
  await paste(app, `Look: https://example.org/${sceneToLink(koch)}.`);
  await expect.poll(app.scene).toEqual(koch);
  await paste(app, '{ "version": 1, "curve": { "type": "dragon", "depth": 3 } }');
  await expect.poll(() => countIn(app)).toBe(8);
});

test('typed rules are read strictly, a text file opens, and an .ifs file is named as one', async () => {
  const app = await open({ scene: { curve: { ...HILBERT, depth: 3 } } });
  const typeRules = (text) =>
    app
      .field('Rules')
      .fill(text)
      .then(() => app.field('Rules').blur());
  await app.type('Axiom', 'F');
  await typeRules('F → F+F--F+F // Four parts');
  expect(await countIn(app)).toBe(64);
  await typeRules('F → F&F/+F');
  expect([await app.alerts(), await countIn(app)]).toEqual([expect.stringMatching(/3D/), 64]);
  await typeRules('F → (0.5) F>[+F]F | (0.5) F[-F]F');
  await app.type('Length factor', '0.5');
  await app.press('New plant');
  expect((await app.scene()).curve).toMatchObject({
    actions: { '>': 'scale 0.5' },
    seed: expect.toSatisfy((seed) => seed !== 1),
  });

  await app.drop('gold.txt', 'axiom: cF+F\nactions:\n c => setColor("gold")');
  await expect.poll(async () => (await app.scene()).style.colors).toEqual(['#ffd700', '#ffffff']);
  await app.drop('fern.ifs', 'fern {\n 0 0 0 .16 0 0 .01\n .8 .04 -.04 .8 0 1.6 .85\n}');
  await expect.poll(app.alerts).toMatch(/fern\.ifs was not opened\. This is an iterated function system/);
});

test('a palette is taken from the page or a colour field, and one colour is left to the field', async () => {
  const app = await open();
  await app.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const style = async () => (await app.scene()).style;
  await paste(app, 'https://coolors.co/264653-2a9d8f');
  await expect.poll(style).toMatchObject({ colors: ['#264653', '#2a9d8f'], background: INK.background });
  const field = await app.reveal(app.field('Background').last());
  await paste(app, '#800, #008', field);
  await field.selectText();
  await paste(app, 'ffeedd', field);
  await expect.poll(style).toMatchObject({ colors: ['#800', '#008'], background: '#ffeedd' });
  await paste(app, 'https://example.org/palette/7', field);
  await expect.poll(app.alerts).toMatch(/no hex colours/);
});

test('a paste shows what was understood and what was not; a refusal keeps the text, to be corrected at its line', async () => {
  const app = await open();
  const card = app.page.locator('.review');
  const marked = () =>
    card.locator('mark').evaluateAll((marks) => marks.map((mark) => mark.style.getPropertyValue('--line')));
  const text = '{\n "axiom": "F",\n "rules": { "F": "F+F]" },\n "bend": 60,\n "depth": 2\n}';
  await app.drop('bend.json', text);
  await expect.poll(app.alerts).toMatch(/bend\.json was not opened\. Line 3: .*\] with no \[/);
  expect([await app.field('The text as given').inputValue(), await marked()]).toEqual([text, ['3']]);

  await app.field('The text as given').fill(text.replace(']', ''));
  await expect
    .poll(() => card.innerText())
    .toMatch(/Axiom F, angle 90°, depth 2\nF → F\+F\n[^]*1 line not read/);
  expect([await app.alerts(), await marked(), await countIn(app)]).toEqual(['', ['4'], 4]);
});

test('what was understood outlasts a zoom, and goes when the curve is edited in the panel', async () => {
  const app = await open();
  const card = app.page.locator('.review');
  await app.drop('dragon.txt', DRAGON);
  await card.waitFor();
  await app.page.locator('canvas').press('+');
  await app.settled();
  expect(await card.count()).toBe(1);
  await app.type('Depth', '3');
  expect([await countIn(app), await card.count()]).toEqual([8, 0]);
});
