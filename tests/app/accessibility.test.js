import axe from 'axe-core';
import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';

const open = useApp();

test('the first things in sight are the curve, S and Save, and axe-core finds nothing in any part of the app', async () => {
  const app = await open({ hash: '', window: { width: 900, height: 600 } });
  const { page } = app;
  const inSight = await page.locator('#panel').innerText();
  expect([
    inSight,
    await page.locator('#panel').evaluate((panel) => panel.scrollHeight <= panel.clientHeight),
  ]).toEqual([expect.stringMatching(/Curve[^]*\bS\b[^]*Steps[^]*Save/), true]);
  expect(inSight).not.toMatch(/Palette|Save as|Size/);

  await page.evaluate(axe.source);
  const findings = () =>
    page.evaluate(async () =>
      (await window.axe.run()).violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`),
      ),
    );
  for (const curve of [
    { type: 'curlicue' },
    { ...HILBERT, depth: 2 },
    { type: 'koch' },
    { type: 'generator', turns: [30, -60] },
  ]) {
    await app.load({
      curve,
      style: { fill: '#ccc' },
      page: { size: 'A5' },
      animation: { type: 'trace', playing: false },
    });
    for (const label of ['Line width, px', 'Mark vertices', 'Speed', 'Lines'])
      await app.reveal(app.field(label));
    await app.choose('Format', 'SVG for a plotter');
    expect(await findings()).toEqual([]);
  }
  await app.type('Depth', 'deep');
  await app.press('Keep');
  for (const dialog of ['Help', 'Gallery']) {
    expect(await findings()).toEqual([]);
    await app.press(dialog);
    expect(await findings()).toEqual([]);
    await app.press('Close');
  }
});
