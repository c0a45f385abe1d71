/** Each sets the app up for one picture, as a user would. */
export const SHOTS = {
  async app() {},

  async curlicue({ type, field }) {
    await type('S', '[0; 3, 45, 1, 70, 2, 9, 4]');
    await type('Steps', '96000');
    await field('Orchid').check();
    await field('Term 2').click();
  },

  async sum({ preset, field }) {
    await preset('Weyl’s rosette');
    await field('Phase').waitFor();
  },

  async generator({ field }) {
    await field('Curve').selectOption('Your own generator');
    await field('Turns').waitFor();
  },

  async plant({ preset, field }) {
    await preset('Summer oak');
    await field('Thickness').waitFor();
  },

  async 'l-system'({ preset, field }) {
    await preset('Meadow weed');
    await field('Rules').waitFor();
  },

  async look({ preset, press }) {
    await preset('Dragon in smoke');
    await press('Your own colours');
  },

  async print({ preset, press, field, page }) {
    await preset('Spirals of spirals');
    await press('Save');
    await field('Size').selectOption('A2');
    await press('Look at it at 100%');
    await page.locator('.preview img[src]').waitFor();
  },

  async plot({ preset, press, field, type, page }) {
    await preset('The dragon never crosses itself');
    await press('Save');
    await field('Plot').check();
    await field('Size').selectOption('A4');
    await type('Pens', '2');
    await type('Pen width', '0.7 mm');
    await field('Pen 2').fill('#cf4526');
    await page.getByText('Up to about').filter({ visible: true }).waitFor();
  },

  async video({ preset, press, field }) {
    await preset('Down the dragon’s tail');
    await press('Save');
    await field('Video').check();
    await field('Shape').selectOption('Square, 1:1');
  },

  async lesson({ preset, press, page }) {
    await preset('The snowflake, level by level');
    await press('How it is made');
    await page.getByText('Copy the table').waitFor();
  },

  async variations({ preset, press, field }) {
    await preset('Frost flower');
    await press('Variations');
    await field('Variation 9').locator('img').waitFor({ timeout: 120_000 });
  },

  async gallery({ press, page }) {
    await press('Gallery');
    await page.waitForLoadState('networkidle');
    await page.waitForTimeout(2000);
  },
};
