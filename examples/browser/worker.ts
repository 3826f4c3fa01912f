// Runs the library off the page's thread.
import javaSe from "../../data/java-se.platform";
import { isExportFile } from "../../host/cap/export-file.js";
import { pageAround, reportMarkup } from "../../host/html/page.js";
import {
  buildCapPlatform,
  chainClassPaths,
  classPathOf,
  InputError,
  type OnProgress,
  openPlatform,
  readClasses,
  readExports,
  verify,
} from "../../host/index.js";
import { diagnose } from "../../host/repair/repair.js";
import type { Reply, Request } from "./messages.js";

const REDRAW_MS = 100;

function readAll(files: readonly File[]): Promise<{ name: string; bytes: Uint8Array }[]> {
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
}

function progressReporter(): OnProgress {
  let next = 0;
  return (stage, done, total) => {
    if (performance.now() < next) return;
    next = performance.now() + REDRAW_MS;
    postMessage({ kind: "progress", stage, fraction: done / Math.max(total, 1) } satisfies Reply);
  };
}

async function answer(request: Request): Promise<Reply> {
  const [files, libraries] = await Promise.all([readAll(request.files), readAll(request.classpath)]);
  const code = files.filter(({ bytes }) => !isExportFile(bytes));
  const loaded = code.map(({ name, bytes }) => readClasses(name, bytes));
  const packages = loaded.flatMap((each) => each.packages ?? []);
  const isForCard = packages.length > 0;
  const input = {
    classes: loaded.flatMap((each) => each.classes),
    packages,
    notes: loaded.flatMap((each) => each.notes),
    classpath: isForCard ? undefined : chainClassPaths(libraries.map(({ name, bytes }) => classPathOf(name, bytes))),
  };
  const exported = () =>
    [...files.filter((file) => !code.includes(file)), ...libraries].flatMap(({ name, bytes }) =>
      readExports(name, bytes),
    );
  const platform = isForCard ? buildCapPlatform(exported()).platform : openPlatform(javaSe, "the Java SE image");
  const options = { platform, ram: request.ram, onProgress: progressReporter() };

  const report = diagnose(input, options, verify(input, options));
  const title = code.map(({ name }) => name).join(", ");
  const content = reportMarkup(report, { input, options, title });
  return { kind: "report", verdict: report.verdict, content: content.source, page: pageAround(content, title) };
}

function failure(error: unknown): Reply {
  return { kind: "error", message: error instanceof InputError ? error.message : `The check failed: ${error}` };
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => postMessage(await answer(data).catch(failure)));
