import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { root, temporaryFolder } from "../../tests/support/yo.ts";
import { editConfig } from "./edit.ts";
import { readConfig } from "./read.ts";
import { SETTINGS } from "./schema.ts";
import { splice } from "./splice.ts";
import { leaves, startsWith, valueAt } from "./tree.ts";

function user(content) {
  const path = join(temporaryFolder(), "config.toml");
  if (content !== undefined) writeFileSync(path, content);
  const machine = { env: { YO_CONFIG: path }, platform: "linux" };
  const warnings = [];
  return {
    path,
    warnings,
    read: () => readConfig(machine, (text) => warnings.push(text)),
    set: (key, value) => editConfig(machine, [[key.split("."), value]]),
    text: () => readFileSync(path, "utf8"),
  };
}

describe("reading", () => {
  test("no file gives the defaults", () => {
    expect(user().read()).toEqual({
      history: true,
      cache: false,
      retries: 2,
      timeout: 120,
      providers: new Map(),
      aliases: new Map(),
      roles: new Map(),
    });
  });

  test.each([
    ['model = "m"\n\nretries = "two"', "line 3: retries must be a whole number"],
    ["retries = 99999999999999999999", "line 1: retries must be"],
    ['retries = "3"', "without quotes"],
    ["timeout = nan", "line 1: timeout must be"],
    ['[providers.a]\napi = "gemni"', /line 2: providers.a.api must be one of .* Did you mean gemini\?/],
    ['[providers.a]\nbase_url = "localhost:80"', "line 2: providers.a.base_url must be a URL"],
    ['[providers.a]\nheaders = { "a b" = "c" }', 'line 2: providers.a.headers."a b" is not a valid HTTP header'],
    ['[providers.a]\ncommand = "agent"', "line 2: providers.a.command must be a list"],
    ["[[providers]]", "line 1: providers must be a table"],
    ["\n[roles.a]", "line 2: roles.a needs a prompt"],
    ["version = 2\nretries = []", "from a newer yo"],
    [`#${"x".repeat(1024 * 1024)}`, "1 MiB"],
  ])("refuses wrong file %#", (content, message) => {
    expect(user(content).read).toThrow(message);
  });

  test("an unknown key warns with the nearest right one", () => {
    const { read, warnings } = user('modle = "m"\nbase_url = "x"\nconstructor = 1\n[providers.a]\napikey = "k"');
    read();
    expect(warnings.map((text) => text.match(/Did you mean (.*)\?/)?.[1])).toEqual([
      "model",
      "providers.NAME.base_url",
      undefined,
      "providers.a.api_key",
    ]);
  });

  test("a code page is read, with a warning that it was a guess", () => {
    const { read, warnings } = user(Buffer.from('instructions = "café"', "latin1"));
    expect(read().instructions).toBe("café");
    expect(warnings).toEqual([expect.stringContaining("not valid UTF-8")]);
  });

  test("every setting is in the reference", () => {
    const manual = readFileSync(join(root, "docs/reference.md"), "utf8");
    for (const { key } of SETTINGS) expect(manual).toContain(`\`${key.replaceAll("*", "NAME")}\``);
  });
});

describe("the Rust program's file", () => {
  test("empty strings mean not set", () => {
    const { read, warnings } = user('source = ""\nmodel = ""\nopenai_api_key = ""\n');
    expect(read()).toEqual(user().read());
    expect(warnings).toEqual([]);
  });

  test("is read, and edited under its own keys", async () => {
    const { read, set, text } = user('source = "openai"\nmodel = "m"\nopenai_api_key = "k"\n');
    expect(read()).toMatchObject({ provider: "openai", model: "m" });
    expect(read().providers.get("openai")).toEqual({ api_key: "k" });
    await set("provider", "ollama");
    await set("providers.openai.api_key", "new");
    expect(text()).toBe('source = "ollama"\nmodel = "m"\nopenai_api_key = "new"\n');
    await set("providers.openai", undefined);
    await set("provider", undefined);
    expect(text()).toBe('model = "m"\n');
  });
});

describe("editing", () => {
  test("a new file has a version and plain tables", async () => {
    const { set, text } = user();
    await set("providers.a", { api: "ollama", model: "m" });
    await set("retries", 0);
    expect(text()).toBe('version = 1\nretries = 0\n\n[providers.a]\napi = "ollama"\nmodel = "m"\n');
  });

  test("keeps CRLF", async () => {
    const { set, text } = user("# note\r\nretries = 1 # few\r\n");
    await set("timeout", 5);
    expect(text()).toBe("# note\r\nretries = 1 # few\r\ntimeout = 5\r\n");
  });

  test("a refused edit creates nothing", async () => {
    const { set, path } = user();
    await expect(set("retries", -1)).rejects.toThrow("retries must be");
    await expect(set("retrys", 1)).rejects.toThrow("Unknown key retrys");
    expect(existsSync(path)).toBe(false);
  });

  test("wrong values are mended in turn, and block other edits", async () => {
    const { set, text } = user('retries = "x"\ntimeout = "y"\n');
    await expect(set("model", "m")).rejects.toThrow("line 1: retries");
    await set("timeout", 9);
    await set("retries", undefined);
    expect(text()).toBe("timeout = 9\n");
  });

  test("any run of edits keeps every other value and every comment", () => {
    const top = [
      'model = "😀" # c1',
      "# c2\n  retries=3",
      "odd = [1979-05-27, inf] # c3",
      'instructions = """\n[x]\n"""',
    ];
    const layouts = [
      '# c4\n[providers.a] # c5\nmodel = \'é\' # c6\nheaders = { X = "1", Y = "2" } # c7\ncommand = [\n"p", # c8\n]',
      'providers.a.model = "m" # c4\nproviders.a.headers.X = "1"',
      'providers = { a = { model = "m" }, "b.c" = { model = "n" } } # c4',
      '[providers] # c4\na = { model = "m" }\n[providers."b.c"]\n# c5',
      '[providers.a.headers]\nX = "1" # c4\n\n[roles.r]\nprompt = "p" # c5',
      "",
    ];
    const paths = [["model"], ["retries"], ["instructions"], ["roles", "r", "prompt"]].concat(
      ["a", "b.c", "__proto__"].flatMap((name) =>
        [["model"], ["command"], ["headers", "X"], ["headers", "Z"]].map((rest) => ["providers", name, ...rest]),
      ),
    );
    const text = fc.string({ unit: fc.oneof(fc.constantFrom(..."\"'\\\n\r#=[\x7f"), fc.string({ unit: "binary" })) });
    const edit = fc.oneof(
      fc.tuple(fc.constantFrom(...paths), fc.oneof(text, fc.nat(), fc.array(text), fc.constant(undefined))),
      fc.tuple(
        fc.constantFrom(["providers"], ["providers", "a"], ["providers", "a", "headers"]),
        fc.constant(undefined),
      ),
    );
    const property = fc.property(
      fc.subarray(top),
      fc.constantFrom(...layouts),
      fc.array(edit),
      (lines, layout, edits) => {
        let file = [...lines, layout].join("\n");
        const comments = file.match(/# c\d/g) ?? [];
        for (const [path, value] of edits) {
          const others = (toml) => leaves(parse(toml)).filter(([key]) => !startsWith(key, path));
          const edited = splice(file, path, value);
          expect(valueAt(parse(edited), path)).toEqual(value);
          expect(others(edited).sort()).toEqual(others(file).sort());
          for (const comment of comments) expect(edited).toContain(comment);
          file = edited;
        }
      },
    );
    fc.assert(property, { numRuns: 300 });
  });
});
