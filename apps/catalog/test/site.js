import { createServer } from 'node:http';
import process from 'node:process';
import { chromium } from 'playwright-core';
import sirv from 'sirv';

const SUB_PATH = '/team/ip/';

/** Serves a site from a sub-path, as GitHub Pages does, and starts Chromium on it. */
export async function openSite(folder) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url.startsWith(SUB_PATH)) return response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length - 1);
    return files(request, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  });
  const base = `http://127.0.0.1:${server.address().port}${SUB_PATH}`;
  return {
    base,
    /** A page with a cache of its own, which records its requests and errors. */
    async visit(fragment = '', options = {}) {
      const context = await browser.newContext(options);
      const [requests, errors] = [[], []];
      context.on('request', (request) => requests.push(request));
      const page = await context.newPage();
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await page.goto(base + fragment);
      return { page, requests, errors };
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
