import { escapeXml } from './xml.js';

export function label(
  x: number,
  y: number,
  text: string,
  attributes = 'text-anchor="middle"',
): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeXml(text)}</text>`;
}

export const TITLE_STYLE = 'font-size="15" font-weight="bold"';

/** On a white ground, so that it reads in dark viewers too. */
export function picture(
  title: string,
  width: number,
  height: number,
  elements: readonly string[],
): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
      `viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}
