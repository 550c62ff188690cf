import fc from "fast-check";
import { expect, test } from "vitest";
import { loadCommand, loadCommands } from "./registry.ts";
import { commandsFor, optionsOf, route } from "./route.ts";

const COMMANDS = await loadCommands();

function read(...argv) {
  const { command, args, options } = route(argv, COMMANDS);
  const typed = options.map(({ name, spelling, value }) => [name ?? spelling, value].filter(Boolean).join("="));
  return [command.paths[0].join(" "), args.join(" "), typed.join(" ")];
}

test.each([
  ["what is ls -la", "ask", "what is ls -la", ""],
  ["-m X what does grep -m do", "ask", "what does grep -m do", "model=X"],
  ["-vqn50 --model=a=b hi", "ask", "hi", "verbose quiet max-tokens=50 model=a=b"],
  ["-m list hi", "ask", "hi", "model=list"],
  ["ask hi --json", "ask", "hi", "json"],
  ["a -p x hi", "ask", "hi", "provider=x"],
  ["hi --json", "ask", "hi --json", ""],
  ["ask ls -la", "ask", "ls -la", ""],
  ["ask grep -m", "ask", "grep -m", ""],
  ["ask what is --json", "ask", "what is --json", ""],
  ["ask list", "ask", "list", ""],
  ["-- list", "ask", "list", ""],
  ["ask -- --json", "ask", "--json", ""],
  ["-5 plus 3", "ask", "-5 plus 3", ""],
  ["list big files", "ask", "list big files", ""],
  ["list -la files", "ask", "list -la files", ""],
  ["help me with tar", "ask", "help me with tar", ""],
  ["help me", "ask", "help me", ""],
  ["current time in Oslo", "ask", "current time in Oslo", ""],
  ["config nginx", "ask", "config nginx", ""],
  ["config set up my router", "ask", "config set up my router", ""],
  ["config set providers.x.api_key secret oops", "config set", "providers.x.api_key secret oops", ""],
  ["switch to dark mode", "ask", "switch to dark mode", ""],
  ["constructor", "ask", "constructor", ""],
  ["--json list", "list", "", "json"],
  ["list --bogus", "list", "", "--bogus"],
  ["switch opnai", "switch", "opnai", ""],
  ["config --json get model", "config get", "model", "json"],
  ["config set retries -1", "config set", "retries -1", ""],
  ["help config set", "help", "config set", ""],
])("yo %s", (line, ...expected) => {
  expect(read(...line.split(" "))).toEqual(expected);
});

test("options may follow a question that is one argument with a space", () => {
  expect(read("what is x", "-m", "X")).toEqual(["ask", "what is x", "model=X"]);
  expect(read("what is x", "--jsno")).toEqual(["ask", "what is x", "--jsno"]);
  expect(read("what does", "grep", "-m", "X")).toEqual(["ask", "what does grep -m X", ""]);
  expect(read("-la means what")).toEqual(["ask", "-la means what", ""]);
});

test("any words route somewhere, and a question keeps all of them", async () => {
  const known = [...COMMANDS.flatMap(({ paths }) => paths.flat()), "--", "-", "-m", "--json", "--__proto__", "-vv"];
  const options = COMMANDS.flatMap((command) => Object.keys(optionsOf(command))).flatMap((name) => [
    `--${name}`,
    `--${name}=`,
    `-${name}`,
  ]);
  const word = fc.oneof(fc.constantFrom(...known), fc.constantFrom(...options), fc.string({ unit: "binary" }));
  const start = fc.constantFrom([], ...COMMANDS.flatMap(({ paths }) => paths));
  const words = fc.tuple(start, fc.array(word, { maxLength: 6 })).map((parts) => parts.flat());
  await fc.assert(
    fc.asyncProperty(words, async (argv) => {
      const { command, path, args } = route(argv, COMMANDS);
      if (path.length > 0) expect(route(argv, await commandsFor(argv))).toMatchObject({ path, args });
      expect(COMMANDS.map(({ paths }) => paths[0])).toContainEqual(command.paths[0]);
      expect(argv).toEqual(expect.arrayContaining(args.filter(Boolean)));
      expect(route(["why", ...argv], COMMANDS)).toMatchObject({ path: [], args: ["why", ...argv] });
    }),
    { numRuns: 2000 },
  );
});

test("the registry finds each command by each of its paths, and by no other", async () => {
  const names = [];
  await loadCommands((path) => void names.push(path.join(" ")));
  expect(names).toEqual(COMMANDS.flatMap(({ paths }) => paths.map((path) => path.join(" "))));
  for (const name of names) expect((await loadCommand(name)).paths).toContainEqual(name.split(" "));
});

test.each([
  ["what is a list", []],
  ["-m list hi", []],
  ["-- list", []],
  ["config get model", ["config", "config get"]],
  ["--limit 5 history", ["history"]],
])("yo %s loads only %j", async (line, names) => {
  expect((await commandsFor(line.split(" "))).map(({ paths }) => paths[0].join(" "))).toEqual(names);
});
