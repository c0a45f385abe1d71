import axe from 'axe-core';
import { expect, inject, test } from 'vitest';
import { sceneToLink } from '../../src/scene/link.ts';
import { inked, useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';

const open = useApp();

async function expectNoViolation({ page }, view) {
  if (!(await page.evaluate(() => !!window.axe))) await page.evaluate(axe.source);
  const findings = await page.evaluate(async () =>
    (await window.axe.run({ resultTypes: ['violations'] })).violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`),
    ),
  );
  expect.soft(findings, view).toEqual([]);
}

test('the first things in sight are the curve, S and the palettes, and axe-core finds nothing in any part of the app', async () => {
  const app = await open({ hash: '', window: { width: 900, height: 600 } });
  const { page } = app;
  const inSight = await page.locator('#panel').innerText();
  expect(inSight).toMatch(/Curve[^]*Take a step[^]*\bS\b[^]*Nudge[^]*Steps[^]*Look/);
  expect(inSight).not.toMatch(/Size|Background|Rotation/);
  expect((await app.radio('Ink (paper)').boundingBox()).y).toBeLessThan(570);

  for (const [curve, field] of [
    [{ type: 'curlicue' }, 'Nudge'],
    [{ type: 'sum', phase: 'n^3/7', steps: 7 }, 'Phase'],
    [{ ...HILBERT, depth: 2 }, 'Heading'],
    [{ type: 'generator', turns: [30, -60] }, 'Grid'],
    [{ type: 'koch' }, 'Sides'],
  ]) {
    await app.load({
      curve,
      style: { fill: '#ccc' },
      page: { size: 'A5' },
      animation: { type: 'trace', playing: false },
    });
    for (const label of [field, 'Colouring', 'Rotation', 'Mark vertices']) await app.reach(label);
    await expectNoViolation(app, curve.type);
  }
  await app.type('Depth', 'deep');
  await app.press('Keep');
  for (const kind of ['Picture', 'Plot', 'Video', 'Data']) {
    await app.openSave(kind);
    await expectNoViolation(app, kind);
  }
  await app.press('Close Save');
  for (const dialog of ['Help', 'Gallery', 'Share', 'Variations']) {
    await app.press(dialog);
    await expectNoViolation(app, dialog);
    await app.press('Close');
  }
  await app.press('Hide controls');
  await expectNoViolation(app, 'projecting');
});

test('nor on a phone, in an embed or in the manual', async () => {
  const app = await open({
    fresh: true,
    window: { width: 360, height: 700 },
    hasTouch: true,
    isMobile: true,
  });
  await app.drop('saw.txt', 'axiom: F\nF -> F+F--F+F');
  await app.page.locator('.review').waitFor();
  await app.press('More');
  await expectNoViolation(app, 'phone');
  for (const [path, part] of [
    [`?embed${sceneToLink(inked())}`, 'canvas'],
    ['manual.html', 'h1'],
    ['manual.html#library', 'pre'],
  ]) {
    await app.page.goto(inject('site').url + path);
    await app.page.locator(part).first().waitFor();
    await expectNoViolation(app, path);
  }
});
