import { buildProject } from "@pcd-sdk/build";
import { connect } from "@pcd-sdk/sbus";
import { openLivePage, openStationPage } from "@pcd-sdk/viewer";
import { runInRealTime, serve, VirtualPcd } from "@pcd-sdk/vm";
import type { Page } from "playwright-core";
import { describe, expect, it, onTestFinished } from "vitest";
import { CHROMIUM, eventually, useBrowser } from "./support/browser.ts";
import { buildFiles, deviceOf, HOSTILE, PLANT, STAIRWAY, THREE_PULSES } from "./support/programs.ts";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const inputSwitch = (page: Page, name: string) => page.locator("#inputs").getByRole("switch", { name });
const lamp = (page: Page) => page.locator("#outputs .lamp").getAttribute("data-state");
const strokeOf = (page: Page, wire: number) =>
  page
    .locator(`.fupla-net[data-net="${wire}"]`)
    .evaluate((net) => Number.parseFloat(getComputedStyle(net).strokeWidth));

describe.skipIf(CHROMIUM.missing)("the live page in Chromium", () => {
  const visit = useBrowser();

  /** Only the test lets time pass. */
  async function openVirtual(project, options = {}) {
    const build = deviceOf(project);
    const plc = new VirtualPcd(build.program);
    const runner = runInRealTime(plc, { speed: 0 });
    const live = await openLivePage(plc, { build, runner, ...options });
    onTestFinished(() => live.close().then(() => runner.stop()));
    return { plc, runner, live, page: await visit(live.url) };
  }

  async function openRemote(options = {}) {
    const build = deviceOf(buildFiles(PLANT));
    const plc = new VirtualPcd(build.program);
    let server = await serve(plc, "udp://127.0.0.1:0?station=10");
    const client = await connect(server.url);
    const live = await openStationPage(client, { build, ...options });
    onTestFinished(async () => void (await Promise.all([live.close(), client.close(), server.close()])));
    const reconnect = async () => {
      server = await serve(plc, server.url);
    };
    return { plc, page: await visit(live.url), disconnect: () => server.close(), reconnect };
  }

  it("switches the stairway light", async () => {
    const { plc, page } = await openVirtual(buildFiles(STAIRWAY, { keepWires: true }));
    const betweenBoxes = 4;
    await eventually(() => lamp(page)).toBe("off");
    const fine = await strokeOf(page, betweenBoxes);

    await inputSwitch(page, "Switch2").click();
    await eventually(() => plc.read("I 2")).toBe(true);
    plc.scan();
    await eventually(() => lamp(page)).toBe("on");
    await eventually(() => strokeOf(page, betweenBoxes)).toBeGreaterThan(2 * fine);

    await page.keyboard.press("Space");
    await eventually(() => plc.read("I 2")).toBe(false);
    plc.scan();
    await eventually(() => page.locator("[data-probe]").textContent()).toBe("3000");
    plc.advance(299_000);
    await eventually(() => strokeOf(page, betweenBoxes)).toBe(fine);
    expect(await lamp(page)).toBe("on");
    plc.advance(2000);
    await eventually(() => lamp(page)).toBe("off");
  });

  it("follows the three-pulse chart", async () => {
    const { plc, page } = await openVirtual(buildProject(THREE_PULSES));
    const activeStep = () => page.locator(".step.active").getAttribute("data-elements");
    plc.scan();
    await eventually(activeStep).toBe("Idle");
    await inputSwitch(page, "Start").click();
    await eventually(() => plc.read("Start")).toBe(true);
    plc.advance(500);
    plc.write("Start", false);
    for (const step of ["High", "Low", "High", "Low", "High", "Low", "Idle"]) {
      await eventually(activeStep).toBe(step);
      expect(await lamp(page)).toBe(step === "High" ? "on" : "off");
      plc.advance(1000);
    }
  });

  it("searches and edits values with the keyboard, and shows comments as text", async () => {
    const { plc, page } = await openVirtual(buildFiles(PLANT));
    await page.getByText(HOSTILE).waitFor();
    expect(await page.locator("img").count()).toBe(0);
    await page.keyboard.press("/");
    await page.keyboard.type("gain");
    await eventually(() => page.locator("#watch th").allTextContents()).toEqual(["Gain"]);
    const field = page.getByLabel("Value of Gain");
    await field.fill("1,5");
    await field.press("Enter");
    await page.getByText('"1,5" is not a number').waitFor();
    await field.fill("21.5");
    await field.press("Enter");
    await eventually(() => plc.read("Gain")).toBe(21.5);

    await page.getByLabel("Search values").fill("r 500");
    const unnamed = page.getByLabel("Value of R 500");
    await unnamed.fill("1.5");
    await unnamed.press("Enter");
    await page.getByText("R 500 takes a whole number").waitFor();
    await unnamed.press("Escape");
    await eventually(() => unnamed.inputValue()).toBe("0");
  });

  it("trends eight values on two axes", async () => {
    const { plc, page } = await openVirtual(buildFiles(PLANT));
    plc.write("Table[0]", 77);
    for (let element = 0; element < 9; element++) await page.getByLabel(`Trend Table[${element}]`).press("Space");
    await page.getByText("The trend holds 8 values").waitFor();
    await page.getByLabel("Axis of Table[1]").selectOption("right");
    await eventually(() => page.locator("#trend-legend output").allTextContents()).toEqual(["77", ..."0000000"]);
    expect(await page.locator("#trend .u-axis").count()).toBe(3);
  });

  it("stops, steps, runs, changes the speed, and shows a fault", async () => {
    const { plc, runner, page } = await openVirtual(buildFiles(PLANT));
    await button(page, "Stop").click();
    await page.getByText("The program is stopped").waitFor();
    plc.write("Fault", true);
    await button(page, "Step cycle").click();
    await page.getByText("Error LED on").waitFor();
    expect([plc.status, plc.cycles]).toEqual(["stop", 1]);
    expect(await page.locator("#history").textContent()).toContain("plant.src:15");
    await button(page, "Step instruction").click();
    await page.locator("#notice", { hasText: /plant\.src:\d+|program line/ }).waitFor();
    await button(page, "Run").click();
    await page.getByLabel("Speed").selectOption("10");
    await eventually(() => [plc.status, runner.speed]).toEqual(["run", 10]);
  });

  it("marks everything stale when its server ends", async () => {
    const { live, page } = await openVirtual(buildFiles(STAIRWAY));
    await eventually(() => lamp(page)).toBe("off");
    await live.close();
    await page.getByText(/Values are stale since .* does not answer/).waitFor();
    expect([await lamp(page), await page.locator("#status").textContent()]).toEqual(["unknown", "No answer"]);
  });

  it("shows a remote station read-only, and stale while it is silent", async () => {
    const { plc, page, disconnect, reconnect } = await openRemote();
    const copy = page.getByRole("row", { name: /^Mirror/ }).locator("output");
    const decoration = () => copy.evaluate((value) => getComputedStyle(value).textDecorationLine);
    plc.write("Setpoint", 42);
    await eventually(() => copy.textContent()).toBe("42");
    expect(await page.locator("button, #watch .value input").count()).toBe(0);

    await disconnect();
    await page.getByText("Values are stale").waitFor();
    expect(await decoration()).toBe("line-through");
    await reconnect();
    await eventually(decoration).toBe("none");
    expect(await page.locator("#stale").isVisible()).toBe(false);
  });

  it("writes to a remote station when allowed, and asks before it stops it", async () => {
    const { plc, page } = await openRemote({ readOnly: false });
    await page.getByLabel("Value of Setpoint").fill("7");
    await page.keyboard.press("Enter");
    await eventually(() => plc.read("Setpoint")).toBe(7);
    const questions: string[] = [];
    page.on("dialog", (dialog) => {
      questions.push(dialog.message());
      return dialog.accept();
    });
    await button(page, "Stop").click();
    await page.getByText("The program is stopped").waitFor();
    expect([plc.status, questions]).toEqual(["stop", ["Stop the program in S-Bus station 10?"]]);
  });
});
