// Takes the README's picture, from the catalog in site/.
import { openSite } from './site.js';

const site = await openSite('site');
const { page } = await site.visit('#/cores/fir_da_part_sym', {
  viewport: { width: 1280, height: 900 },
});
await page.locator('.chart svg').first().waitFor();
const { y, height } = await page.locator('.card:has(.diagram)').boundingBox();
const clip = { x: 0, y: 0, width: 1280, height: y + height + 8 };
await page.screenshot({ path: 'docs/catalog.png', fullPage: true, clip });
await site.close();
