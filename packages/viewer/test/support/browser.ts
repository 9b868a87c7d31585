import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { systemProgram } from "../../../../test/support/system-program.ts";

export const CHROMIUM = systemProgram("chromium");
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts one browser for a suite. A test fails if a page that it opened throws or breaks its security policy. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM.path, args: FLAGS });
  });
  afterAll(() => browser.close());
  return async (url: string) => {
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => {
      if (/Content Security Policy/.test(message.text())) problems.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export function eventually<Result>(read: () => Result | Promise<Result>) {
  return expect.poll(read, { timeout: 30_000, interval: 20 });
}
