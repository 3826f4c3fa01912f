import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { htmlReport } from "../../host/html/page.js";
import { readClasses, verify } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { examplePath } from "../cap/support/example.js";
import { BASE, CHILD, GOOD } from "../cli/pinhole.js";
import { MARKUP_CLASS, MARKUP_NAME, NARROW } from "../html/samples.js";
import { jar, temporaryFolder } from "../load/fixtures.js";
import { debianJar, describeWith, onPath } from "../support/environment.js";

const executablePath = onPath("chromium");
const guava = debianJar("guava");
const SITE = new URL("../../examples/browser/", import.meta.url);
const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const HOSTILE = jar({ "a.class": MARKUP_CLASS, "Good.class": GOOD, "shop/Till.class": NARROW });
const PHONE = { width: 375, height: 700 };

function serveSite(): Promise<Server> {
  const server = createServer(({ url = "" }, response) => {
    readFile(new URL(`.${url}`, SITE)).then(
      (body) => response.writeHead(200, { "content-type": TYPES[extname(url)] ?? "" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  return new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));
}

describeWith({ Chromium: executablePath, guava }, "in Chromium", () => {
  let browser: Browser;
  let server: Server;

  beforeAll(async () => {
    [browser, server] = await Promise.all([
      chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }),
      serveSite(),
    ]);
  });
  afterAll(async () => {
    await browser.close();
    server.close();
  });

  /** Any error, breach of the page's policy or dialog fails the test. */
  async function open(url: string): Promise<{ page: Page; requests: string[] }> {
    const page = await browser.newPage({ viewport: PHONE });
    page.setDefaultTimeout(150_000);
    const [requests, trouble]: [string[], string[]] = [[], []];
    page.on("request", (request) => requests.push(`${request.method()} ${request.url().replace(/.*\//, "")}`));
    page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
    onTestFinished(async () => {
      await page.close();
      expect(trouble).toEqual([]);
    });
    await page.goto(url);
    return { page, requests };
  }

  const openSite = () => open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`);
  const upload = (name: string, bytes: Uint8Array) => ({
    name,
    mimeType: "application/octet-stream",
    buffer: Buffer.from(bytes),
  });
  const outcome = (page: Page) => page.locator("#status:not(.working):not(:empty)").textContent();

  async function expectPlainNames(page: Page): Promise<void> {
    expect(await page.locator(".fault summary code").first().textContent()).toBe(`${MARKUP_NAME}.m()V`);
    expect(await page.locator("main").textContent()).toContain("<b>x\\u{202e}.java:3");
    expect(await page.locator("main :is(img, script, style), td h1").count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  }

  it("shows a report with names as text, loads nothing, and works by keyboard", async () => {
    const subject = {
      input: readClasses("a.jar", HOSTILE),
      options: { platform: bundledPlatform(), ram: 2048 },
      title: "</title><i>",
    };
    const folder = temporaryFolder({ "report.html": htmlReport(verify(subject.input, subject.options), subject) });
    const { page, requests } = await open(pathToFileURL(join(folder, "report.html")).href);
    await expectPlainNames(page);
    expect([await page.title(), requests]).toEqual(["</title><i> · Pinhole report", ["GET report.html"]]);

    for (const key of ["Tab", "Enter", "Tab", "Enter"]) await page.keyboard.press(key);
    expect([
      await page.locator("#fault-0 .body").isVisible(),
      await page.locator("#fault-1 .body").isVisible(),
    ]).toEqual([false, true]);

    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await paper();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await paper()).not.toBe(light);
  });

  it("checks a dropped JAR in the chosen RAM, and uploads nothing", async () => {
    const { page, requests } = await openSite();
    await page.selectOption("#ram", "4096");
    await page.evaluate((bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "<i>.jar"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, Array.from(HOSTILE));
    expect(await outcome(page)).toBe("Done: rejected.");
    await expectPlainNames(page);
    expect(await page.locator("main").textContent()).toMatch(/pinhole repair would fix.*4,096 bytes, at the peak/s);
    expect(requests.filter((request) => !/^GET (index\.html|\w+\.(css|js))$/.test(request))).toEqual([]);
  });

  it("refuses a file of another kind, and takes a class path or export files", async () => {
    const { page } = await openSite();
    await page.setInputFiles("#files", upload("notes.txt", Uint8Array.of(1, 2, 3)));
    expect(await outcome(page)).toMatch(/^notes.txt: not a class file/);
    await page.setInputFiles("#files", ["wallet.cap", "exports/card.exp", "exports/lang.exp"].map(examplePath));
    expect(await outcome(page)).toBe("Done: accepted.");
    await page.setInputFiles("#classpath", upload("base.jar", jar({ "Base.class": BASE })));
    await page.setInputFiles("#files", upload("Child.class", CHILD));
    expect(await outcome(page)).toBe("Done: accepted.");
  });

  it("goes on drawing while it checks Guava", async () => {
    const { page } = await openSite();
    await page.selectOption("#ram", "");
    await page.setInputFiles("#files", guava as string);
    const framesWhileWorking = await page.evaluate(async () => {
      let frames = 0;
      for (; document.querySelector("#status.working"); frames++) await new Promise(requestAnimationFrame);
      return frames;
    });
    expect(await outcome(page)).toBe("Done: accepted.");
    expect(framesWhileWorking).toBeGreaterThan(5);
    expect(await page.locator("#units li").count()).toBeGreaterThan(1900);
  });
});
