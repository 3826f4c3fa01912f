// The drop-in page: hands files to a worker, and shows what comes back.
import type { Reply, Request } from "./messages.js";

const byId = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const files = byId<HTMLInputElement>("files");
const classpath = byId<HTMLInputElement>("classpath");
const ram = byId<HTMLSelectElement>("ram");
const save = byId<HTMLAnchorElement>("save");
const progress = byId<HTMLProgressElement>("progress");
const status = byId("status");
const report = byId("report");

let worker: Worker | undefined;

function say(text: string, state: "working" | "done" | "failed"): void {
  if (status.textContent !== text) status.textContent = text;
  status.className = state;
  progress.hidden = state !== "working";
}

function show(reply: Reply): void {
  if (reply.kind === "progress") {
    say(`Working: ${reply.stage}…`, "working");
    progress.value = reply.fraction;
    return;
  }
  worker?.terminate();
  if (reply.kind === "error") {
    say(reply.message, "failed");
    return;
  }
  // The library has escaped every name, and the page's policy allows no inline script in any case.
  report.innerHTML = reply.content;
  save.href = URL.createObjectURL(new Blob([reply.page], { type: "text/html" }));
  save.hidden = false;
  say(`Done: ${reply.verdict}.`, "done");
}

/** A change of files or settings abandons the check in progress. */
function start(): void {
  worker?.terminate();
  URL.revokeObjectURL(save.href);
  save.hidden = true;
  report.replaceChildren();
  const request: Request = {
    files: Array.from(files.files ?? []),
    classpath: Array.from(classpath.files ?? []),
    ram: ram.value === "" ? undefined : Number(ram.value),
  };
  if (request.files.length === 0) {
    say("", "done");
    return;
  }
  say("Working…", "working");
  progress.removeAttribute("value");
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => show(data);
  worker.onerror = () => say("The checker could not be started. Run npm run build, and serve this folder.", "failed");
  worker.postMessage(request);
}

byId("form").addEventListener("change", start);
for (const name of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name !== "drop" || !event.dataTransfer?.files.length) return;
    (event.target === classpath ? classpath : files).files = event.dataTransfer.files;
    start();
  });
}
