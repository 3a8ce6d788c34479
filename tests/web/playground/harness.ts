// Serves build-web/site/ under a sub-path, and opens it in Chromium. Every test fails on an error in
// the console, or on a request for anything outside that folder.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

/** The tests run from the root of the repository. */
export const site = "build-web/site";
const subPath = "/course/week-3/";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const server = createServer((request, response) => {
  const path = request.url ?? "";
  const file = join(site, path.slice(subPath.length) || "index.html");
  if (!path.startsWith(subPath) || !existsSync(file)) return response.writeHead(404).end();
  return response.writeHead(200, { "content-type": types[extname(file)] ?? "text/plain" }).end(readFileSync(file));
});

let browser: Browser;
let address: string;

function chromiumPath(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env.CODB_CHROMIUM ?? onPath.find(existsSync);
  assert(path, "put chromium on the PATH, or name it in CODB_CHROMIUM");
  return path;
}

before(async () => {
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${subPath}`;
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  browser = await chromium.launch({
    executablePath: chromiumPath(),
    args: ["--no-first-run", ...off.map((feature) => `--disable-${feature}`)],
  });
});

after(async () => {
  server.close();
  await browser.close();
});

/** A link as docs/playground.md describes it, made with none of the page's code. */
export function link(state: unknown): string {
  return `#v1=${deflateSync(JSON.stringify(state)).toString("base64url")}`;
}

/** What a user can do and see. Each action waits until the page has answered it. */
export class Playground {
  constructor(
    readonly page: Page,
    /** The files that the page and its workers have asked for. */
    readonly loaded: Set<string>,
  ) {}

  async settled(): Promise<void> {
    await this.page.waitForFunction(() => document.querySelector("#results[aria-busy=false]"));
  }

  /** Loads the page afresh. */
  async open(fragment = ""): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(address + fragment);
    await this.settled();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settled();
  }

  /** Replaces an editor's text, and does not wait. */
  async paste(text: string, editor = "Terms"): Promise<void> {
    await this.page.getByRole("textbox", { name: editor }).focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async write(text: string, editor = "Terms"): Promise<void> {
    await this.paste(text, editor);
    await this.settled();
  }

  async click(role: "button" | "radio" | "checkbox", name: string | RegExp): Promise<void> {
    await this.page.getByRole(role, { name, exact: true }).click();
    await this.settled();
  }

  async choose(menu: string, label: string): Promise<void> {
    await this.page.getByLabel(menu, { exact: true }).selectOption({ label });
    await this.settled();
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector: string): Promise<string> {
    return (await this.texts(selector)).join("\n");
  }

  terms(): Promise<string> {
    return this.text("#terms .cm-line");
  }
}

export function scenario(name: string, run: (playground: Playground) => Promise<void>, options: BrowserContextOptions = {}): void {
  test(name, async () => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(60_000);
    const faults: string[] = [];
    const loaded = new Set<string>();
    context.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) faults.push(message.text());
    });
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      if (request.url().startsWith(address)) loaded.add(request.url().slice(address.length).replace(/#.*/, "") || "index.html");
      else faults.push(`a request for ${request.url()}`);
    });
    try {
      await run(new Playground(await context.newPage(), loaded));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
