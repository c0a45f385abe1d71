import { expect, test } from 'vitest';
import { useApp } from '../support/app.js';

const open = useApp();
const DESKTOP = { window: { width: 1280, height: 720 }, fresh: true };
const PHONE = { window: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const scene = { curve: { type: 'curlicue', s: 'phi', steps: 100 } };

/** Whether a press on its middle would hit it, with no scrolling. */
const isInReach = (locator) =>
  locator.evaluate((target) => {
    const { x, y, width, height } = target.getBoundingClientRect();
    return target.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

test('the Steps slider holds still while the continued fraction grows', async () => {
  const app = await open({ ...DESKTOP, scene });
  const layout = async () => [
    (await app.field('Steps slider').boundingBox()).y,
    (await app.page.locator('.terms').boundingBox()).height,
  ];
  const [top, height] = await layout();
  await app.field('Steps slider').fill('7');
  await expect.poll(async () => (await layout())[1]).toBeGreaterThan(height);
  expect((await layout())[0]).toBe(top);
});

test('a phone’s sheet opens on both S and Steps, and shows a section that is opened', async () => {
  const app = await open({ ...PHONE, scene });
  for (const label of ['S', 'Steps']) expect(await isInReach(app.field(label)), label).toBe(true);
  const title = app.page.getByRole('button', { name: 'How it is made' });
  await title.evaluate((title) => title.scrollIntoView({ block: 'end' }));
  await title.tap();
  await expect.poll(() => isInReach(app.field('Mark vertices'))).toBe(true);
});

test.each([
  ['desktop', DESKTOP],
  ['phone', PHONE],
])(
  'on a %s, Save brings back a section that is open but out of sight, and only then closes it',
  async (_, device) => {
    const app = await open({ ...device, scene });
    const png = app.page.getByRole('button', { name: 'Save PNG' });
    await app.toggleSave();
    await expect.poll(() => isInReach(png)).toBe(true);
    await app.reach('Colouring');
    await app.reach('Rotation');
    await app.type('S', 'e');
    await app.field('Steps').evaluate((field) => field.scrollIntoView());
    expect(await isInReach(png)).toBe(false);
    await app.toggleSave();
    await expect.poll(() => isInReach(png)).toBe(true);
    await app.toggleSave();
    expect(await png.isVisible()).toBe(false);
  },
);
