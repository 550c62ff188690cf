// Real Ollama and llama-server on loopback, each with a bare environment, a folder of its own and one thread.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { tinyModel } from "./tiny-model.ts";
import { root, testWith } from "./yo.ts";

/** `.ci/run` gives each a prefix of its own, since in a shared one Ollama loads llama.cpp's libraries and crashes. */
function locate(program, prefix) {
  return (
    Bun.which(program, { PATH: [join(root, ".cache", prefix, "bin"), process.env.PATH].join(delimiter) }) ?? program
  );
}
const OLLAMA = locate("ollama", "ollama");
const LLAMA_SERVER = locate("llama-server", "llama.cpp");
const CHATML =
  "{{ range .Messages }}<|im_start|>{{ .Role }}\n{{ .Content }}<|im_end|>\n{{ end }}<|im_start|>assistant\n";
const CHATML_TOOLS =
  "{{ if .Tools }}<|im_start|>system\n{{ range .Tools }}{{ . }}\n{{ end }}<|im_end|>\n{{ end }}" +
  "{{ range .Messages }}<|im_start|>{{ .Role }}\n{{ .Content }}{{ if .ToolCalls }}<tool_call>\n{{ range .ToolCalls }}" +
  '{"name": "{{ .Function.Name }}", "arguments": {{ .Function.Arguments }}}\n{{ end }}</tool_call>{{ end }}' +
  "<|im_end|>\n{{ end }}<|im_start|>assistant\n";

export const testOllama = testWith(OLLAMA);
export const testLlamaServer = testWith(LLAMA_SERVER);

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  return port;
}

async function launch(program, { settings, readyPath, onEnd = onTestFinished }) {
  const folder = mkdtempSync(join(tmpdir(), "yo-server-"));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const { args, env } = settings({ folder, port });
  const bare = { PATH: "/usr/bin:/bin", HOME: folder, TMPDIR: folder, OMP_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
  // In a process group of its own, so that Ollama's runners end with it.
  const child = spawn(program, args, { env: { ...bare, ...env }, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  let running = true;
  const note = (text) => {
    log += text;
  };
  child.stdout.on("data", note);
  child.stderr.on("data", note);
  const ended = once(child, "close")
    .catch(note)
    .then(() => {
      running = false;
    });
  const kill = async () => {
    try {
      if (running && child.pid) process.kill(-child.pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
    await ended;
  };
  onEnd(async () => {
    await kill();
    rmSync(folder, { recursive: true, force: true });
  });
  while (!(await fetch(url + readyPath).catch(() => undefined))?.ok) {
    if (!running) throw new Error(`${program} did not start:\n${log}`);
    await Bun.sleep(25);
  }
  return { url, kill, log: () => log };
}

/** Ollama with no models, until the test ends. `env` adds to its environment. */
export async function startOllama({ env, onEnd } = {}) {
  const server = await launch(OLLAMA, {
    onEnd,
    readyPath: "/api/version",
    settings: ({ folder, port }) => ({
      args: ["serve"],
      env: { OLLAMA_HOST: `127.0.0.1:${port}`, OLLAMA_MODELS: join(folder, "models"), OLLAMA_NO_CLOUD: "1", ...env },
    }),
  });
  const send = async (path, body) => {
    const response = await fetch(server.url + path, { method: body ? "POST" : "GET", body });
    const text = await response.text();
    if (!response.ok) throw new Error(`Ollama refused ${path}: ${text}`);
    return text;
  };
  return {
    ...server,
    /** Adds a model. `parameters` are a Modelfile's, such as `num_ctx`; the other options are `tinyModel`'s. */
    async create(model, { parameters, ...shape } = {}) {
      const bytes = tinyModel(shape);
      const digest = `sha256:${createHash("sha256").update(bytes).digest("hex")}`;
      await send(`/api/blobs/${digest}`, bytes);
      const template = shape.call ? CHATML_TOOLS : CHATML;
      const recipe = { files: { "tiny.gguf": digest }, template, parameters: { num_thread: 1, ...parameters } };
      await send("/api/create", JSON.stringify({ model, ...recipe, stream: false }));
    },
    /** The models in memory, each with its `name` and `context_length`. */
    loaded: async () => JSON.parse(await send("/api/ps")).models,
  };
}

/** llama-server with a model named `tiny`, until the test ends. `args` are its own; the rest are `tinyModel`'s. */
export function startLlamaServer({ args = [], onEnd, ...shape } = {}) {
  return launch(LLAMA_SERVER, {
    onEnd,
    readyPath: "/health",
    settings({ folder, port }) {
      const file = join(folder, "tiny.gguf");
      writeFileSync(file, tinyModel(shape));
      const address = ["--offline", "--host", "127.0.0.1", "--port", String(port)];
      return { args: [...address, "--model", file, "--alias", "tiny", "--threads", "1", "--parallel", "1", ...args] };
    },
  });
}

/** One server for all the tests of a file, started by the first that asks. `start` must pass its `onEnd` on. */
export function sharedServer(start) {
  const endings = [];
  let server = null;
  afterAll(() => Promise.all(endings.map((end) => end())));
  return () => {
    server ??= start({ onEnd: (end) => endings.push(end) });
    return server;
  };
}
