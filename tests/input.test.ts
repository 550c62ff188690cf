import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { APIS, mockProvider } from "./support/mock-provider.ts";
import { pdf } from "./support/pdf.ts";
import { executable, sandbox, testWith } from "./support/yo.ts";

const MIB = 1024 * 1024;
const latin1 = (text) => Buffer.from(text, "latin1");
const IMAGES = {
  "image/png": latin1("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
  "image/jpeg": latin1("\xff\xd8\xff\xe0\0\x10JFIF\0"),
  "image/gif": latin1("GIF89a\x01\0\x01\0\x80\0\0"),
  "image/webp": latin1("RIFF\x1a\0\0\0WEBPVP8L\r\0\0\0"),
};
const PNG = IMAGES["image/png"];
const BINARY = latin1("\x01\x02\0\0\x03\x8f\0\x04\0\0\0\x05\xfe\x06\0");

async function user(files = {}, api = "openai-chat") {
  const mock = await mockProvider();
  const yo = sandbox({ config: mock.config(api) });
  for (const [name, content] of Object.entries(files)) yo.write(name, content);
  const sent = () => mock.requests.at(-1).messages.at(-1).text;
  const attach = (...sources) => yo.run([...sources.flatMap((source) => ["-f", source]), "look"]);
  return {
    yo,
    sent,
    attach,
    body: () => JSON.stringify(mock.requests.at(-1).body),
    names: () => [...sent().matchAll(/^File: (.*)/gm)].map(([, name]) => name),
    async expectRefusal(run, message, code = 2) {
      expect(await run).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(message) });
      expect(mock.requests).toEqual([]);
    },
  };
}

function site(routes) {
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, routes, fetch: () => new Response("", { status: 404 }) });
  onTestFinished(() => server.stop(true));
  return server.url.origin;
}

const typed = (body, type) => new Response(body, { headers: { "content-type": type } });

describe("standard input", () => {
  test("a log loses its colours and progress frames", async () => {
    const { yo, sent } = await user();
    await yo.run(["why"], { stdin: "\x1b[31mfailed\x1b[0m\r\n 10%\r 50%\r100%\r\ndone\n" });
    expect(sent()).toBe("why\n\nfailed\n100%\ndone\n");
  });

  test("a silent socket is given up, but not under -f -", async () => {
    const { yo, sent } = await user();
    const idle = yo.run(["why"], { stdin: { stdio: "pipe" } });
    const patient = yo.start(["-f", "-", "why"], { stdin: { stdio: "pipe" } });
    expect(await idle).toMatchObject({ code: 0, stderr: expect.stringContaining("stayed silent") });
    await expect.poll(() => patient.seen.stderr, { timeout: 20_000 }).toContain("Waiting for standard input");
    patient.child.stdin.end("late");
    await patient.done;
    expect(sent()).toBe("why\n\nlate");
  });

  testWith("bash")("--no-stdin leaves the lines of a loop alone", async () => {
    const { yo, sent } = await user();
    await yo.shell(`printf 'one\\ntwo\\n' | while read -r word; do yo --no-stdin "say $word"; done`);
    expect(sent()).toBe("say two");
  });

  test("a terminal is not read when files are named", async () => {
    const { yo, names } = await user({ "a.txt": "one" });
    const child = Bun.spawn([executable, "-f", "a.txt"], { cwd: yo.home, env: yo.env, terminal: { data() {} } });
    onTestFinished(() => child.kill());
    expect(await child.exited).toBe(0);
    expect(names()).toEqual(["a.txt"]);
  });
});

describe("files", () => {
  test.each([
    ["UTF-8 with a BOM", Buffer.from("\ufeffПривет, мир\r\n")],
    ["UTF-16", Buffer.from("\ufeffПривет, мир\r\n", "utf16le")],
    ["Windows-1251", latin1("\xcf\xf0\xe8\xe2\xe5\xf2, \xec\xe8\xf0\r\n")],
  ])("%s gives the same text", async (_, bytes) => {
    const { attach, sent } = await user({ "my notes.txt": bytes });
    await attach("my notes.txt");
    expect(sent()).toBe("look\n\nFile: my notes.txt\n```\nПривет, мир\n```");
  });

  testWith("bash")("files, a process substitution and a pipe keep their order", async () => {
    const { yo, sent } = await user({ "a.txt": "third" });
    await yo.shell("echo second | yo -f <(echo first) -f - -f a.txt look");
    expect(sent()).toMatch(/first.*second.*third/s);
  });

  test.each([
    ["gone.txt", "There is no file or folder named gone.txt"],
    ["a.gz", "a.gz is not text"],
    ["*.md", "matches *.md"],
    ["keys", "Skipped keys/id_rsa (key file)"],
  ])("%s is refused by name", async (source, message) => {
    const { attach, expectRefusal } = await user({ "a.gz": BINARY, "keys/id_rsa": "key" });
    await expectRefusal(attach(source), message);
  });

  test("a key file is read when it is named", async () => {
    const { attach, sent } = await user({ "app/.env": "PORT=80" });
    await attach("app/.env");
    expect(sent()).toContain("PORT=80");
  });
});

describe("folders and globs", () => {
  const REPOSITORY = {
    "r/.git/HEAD": "ref",
    "r/.gitignore": "\ufeff*.log\r\nbuild/\r\n/src/made.ts\r\n",
    "r/build/deep/out.ts": "out",
    "r/src/.env": "A=1",
    "r/src/[id].ts": "route",
    "r/src/a.log": "log",
    "r/src/i.ts": "code",
    "r/src/lib/.gitignore": "!kept.log\n!build/\n",
    "r/src/lib/build/b.ts": "code",
    "r/src/lib/kept.log": "log",
    "r/src/logo.png": PNG,
    "r/src/made.ts": "made",
    "r/src/tls.pem": "key",
  };

  testWith("mkfifo")("a folder gives its text files and names the rest", async () => {
    const { yo, attach, names } = await user(REPOSITORY);
    symlinkSync("..", join(yo.home, "r/src/loop"));
    await yo.exec("mkfifo", ["r/src/pipe"]);
    const { stderr } = await attach("r/src");
    const kept = ["[id].ts", "i.ts", "lib/.gitignore", "lib/build/b.ts", "lib/kept.log"];
    expect(names()).toEqual(kept.map((name) => `r/src/${name}`));
    expect(stderr).toBe(
      "yo: Skipped r/src/.env, r/src/tls.pem (key file); r/src/a.log, r/src/made.ts (ignored); " +
        "r/src/logo.png (image); r/src/loop (link); r/src/pipe (not a regular file).\n",
    );
  });

  test("the folder .git is left out", async () => {
    const { attach, names } = await user({ "r/.git/HEAD": "ref", "r/a": "one" });
    await attach("r");
    expect(names()).toEqual(["r/a"]);
  });

  test.each([
    [["r/build"], ["r/build/deep/out.ts"]],
    [["r/src/[id].ts"], ["r/src/[id].ts"]],
    [["r/src/[hi].ts", "r/src/i.ts"], ["r/src/i.ts"]],
    [["r/*/*.{log,pem}"], ["r/src/a.log"]],
    [["r/**/{b,out}.ts"], ["r/src/lib/build/b.ts"]],
  ])("%j attaches %j", async (sources, expected) => {
    const { attach, names } = await user(REPOSITORY);
    await attach(...sources);
    expect(names()).toEqual(expected);
  });
});

describe("images", () => {
  test.each(APIS)("reach %s, piped or named", async (api) => {
    const { yo, body } = await user({ "photo.txt": IMAGES["image/jpeg"] }, api);
    expect(await yo.run(["-f", "photo.txt", "compare"], { stdin: PNG })).toMatchObject({ code: 0 });
    for (const bytes of [IMAGES["image/jpeg"], PNG]) expect(body()).toContain(bytes.toString("base64"));
  });

  test("are known by their bytes", async () => {
    const { attach, body } = await user(IMAGES);
    await attach("image/*");
    for (const [type, bytes] of Object.entries(IMAGES)) expect(body()).toContain(`${type};base64,${bytes.toBase64()}`);
  });
});

describe("PDFs", () => {
  test("give their text, and a notice of pages that have none", async () => {
    const { attach, sent } = await user({ report: pdf([["Café", "menu"], [], ["The end"]]) });
    expect((await attach("report")).stderr).toBe("yo: report has no text on page 2 of 3.\n");
    expect(sent()).toContain("Café\nmenu\n\nThe end");
  });

  test.each([
    ["a PDF with no text", pdf([[]])],
    ["an encrypted PDF", pdf([["hidden"]], { isLocked: true })],
    ["a damaged PDF", pdf([["cut"]]).subarray(0, 100)],
  ])("%s is refused", async (what, bytes) => {
    const { attach, expectRefusal } = await user({ "a.pdf": bytes });
    await expectRefusal(attach("a.pdf"), `a.pdf is ${what}`);
  });
});

describe("URLs", () => {
  test("a page is followed through a redirect and reduced to its text", async () => {
    const page =
      "<title>Tea</title><style>p{}</style><nav>Home</nav><script>run()</script><h1>Brew &amp; pour</h1>" +
      "<p>Wait <a href=/x>\xe9</a><pre>a\n  b</pre><table><tr><th>Kind<th>Time<tr><td>Green<td>2</table>";
    const url = site({ "/old": Response.redirect("/new"), "/new": typed(latin1(page), "text/html; charset=cp1251") });
    const { attach, sent } = await user();
    await attach(`${url}/old`);
    expect(sent()).toContain("```\nTea\n\nBrew & pour\n\nWait й\n\na\n  b\n\nKind | Time\nGreen | 2\n```");
  });

  test("text stays as it is, and PDFs and images are known whatever their declared type", async () => {
    const url = site({
      "/code": typed("<b>x</b>", "text/plain"),
      "/pdf": typed(pdf([["Paper"]]), "application/octet-stream"),
      "/png": typed(PNG, "text/html"),
    });
    const { attach, sent, body } = await user();
    await attach(`${url}/code`, `${url}/pdf`, `${url}/png`);
    expect(sent()).toMatch(/<b>x<\/b>.*Paper/s);
    expect(body()).toContain(PNG.toBase64());
  });

  test("the password and query go to the site and not to the model", async () => {
    const url = site({
      "/": ({ url, headers }) => new Response(`${url.split("?")[1].length} ${headers.get("authorization")}`),
    });
    const { yo, sent } = await user();
    await yo.run(["--no-redact", "-f", `${url.replace("//", "//me:p%40ss@")}/?sig=abc`, "look"]);
    expect(sent()).toBe(`look\n\nFile: ${url}/\n\`\`\`\n7 Basic ${btoa("me:p@ss")}\n\`\`\``);
  });

  test("two queries of one page are both sent", async () => {
    const url = site({ "/": (request) => new Response(request.url.at(-1)) });
    const { attach, names } = await user();
    await attach(`${url}/?page=1`, `${url}/?page=2`);
    expect(names()).toHaveLength(2);
  });

  test.each([
    ["/gone", "HTTP 404", 2],
    ["/down", "HTTP 503", 1],
    ["/loop", "redirected more than", 1],
    ["/app", "has no text", 2],
    ["/endless", "16 MiB", 2],
  ])("%s fails with %s", async (path, message, code) => {
    const url = site({
      "/down": new Response("", { status: 503 }),
      "/loop": Response.redirect("/loop"),
      "/app": typed("<script>draw()</script>", "text/html"),
      "/endless": () =>
        new Response(
          new ReadableStream({ pull: (body) => Bun.sleep(0).then(() => body.enqueue(Buffer.alloc(MIB, "y"))) }),
        ),
    });
    const { attach, expectRefusal } = await user();
    await expectRefusal(attach(url + path), message, code);
  });
});

describe("limits", () => {
  test.each([
    ["yes | yo count", "Standard input is past the limit of 16 MiB"],
    ["yo -f <(yes) count", "16 MiB"],
    ["cat a.png /dev/zero | yo look", "20 MiB"],
    ["yo -f /dev/zero look", "/dev/zero is not text"],
  ])("%s stops", async (line, message) => {
    const { yo, expectRefusal } = await user({ "a.png": PNG });
    await expectRefusal(yo.shell(line), message);
  });

  test("text is counted over all files", async () => {
    const { attach, expectRefusal } = await user({ a: Buffer.alloc(9 * MIB, "a"), b: Buffer.alloc(9 * MIB, "b") });
    await expectRefusal(attach("a", "b"), "b is past the limit of 16 MiB");
  });
});
