// Builds the page into build-web/site/, from these sources and the npm package in build-web/package/.
// ./dev runs it in app/web/.
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const site = "../../build-web/site";
const codb = "../../build-web/package";

/** The licence of every npm package that has a file in the page. */
function licences(inputs: string[]): string[] {
  const names = new Set(inputs.flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  return [...names].sort().map((name) => {
    // This package has no licence file, and holds two other libraries.
    const path = name === "@viz-js/viz" ? "playground/viz-notices.txt" : `node_modules/${name}/LICENSE`;
    if (!existsSync(path)) throw new Error(`no licence was found for ${name}`);
    return `======== ${name}\n\n${readFileSync(path, "utf8")}`;
  });
}

rmSync(site, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/work/engine-worker.ts", "src/work/graphviz-worker.ts", "style/page.css"].map(
    (path) => `playground/${path}`,
  ),
  outdir: site,
  entryNames: "[name]",
  assetNames: "[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome111", "firefox119", "safari16.4"],
  alias: { codb: `${codb}/index.js` },
  loader: { ".lam": "text", ".syn": "text", ".terms": "text", ".woff2": "file" },
  metafile: true,
  logLevel: "warning",
});

for (const name of ["index.html", "icon.svg"]) copyFileSync(`playground/${name}`, `${site}/${name}`);
copyFileSync(`${codb}/codb.wasm`, `${site}/codb.wasm`);
const notices = [readFileSync(`${codb}/NOTICES`, "utf8"), ...licences(Object.keys(metafile.inputs))];
writeFileSync(`${site}/NOTICES.txt`, notices.join("\n"));
