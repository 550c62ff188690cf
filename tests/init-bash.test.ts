import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { has, liveShell } from "./support/live-shell.ts";
import { expectSameScreen, processesStarted } from "./support/same-screen.ts";
import { KEYS } from "./support/terminal.ts";
import { executable, testWith } from "./support/yo.ts";

const test = testWith("bash");
const [UP, LEFT] = ["\x1b[A", "\x1b[D"];
const prompt = (number) => new RegExp(`\\[${number}\\]>\\s*$`);

// Stands in for yo: it hands over the command in $run or $edit, and otherwise prints the record.
const SPY = `#!/bin/sh
if [ -n "$run$edit" ]; then
  mkdir -p "\${YO_HANDOFF%/*}"
  printf '%s\\n%s\\n' "\${run:+run}\${edit:+edit}" "$run$edit" >"$YO_HANDOFF"
  exit \${CODE:-0}
fi
case $1 in
  init) [ -z "$BROKEN" ] && exec "${executable}" "$@" ;;
  session) echo "$YO_SESSION" ;;
  *) echo "<$YO_LAST_COMMAND> <$YO_LAST_STATUS>" ;;
esac
`;

async function spied(options) {
  const shell = await liveShell("bash", options);
  shell.box.write("spy/yo", SPY, 0o755);
  await shell.enter('export PATH="$HOME/spy:$PATH"');
  return shell;
}

describe("the screen is the same without yo", () => {
  for (const [name, options] of [
    ["in emacs mode", {}],
    ["in vi mode", { before: "set -u -o vi" }],
    ["in the C locale", { env: { LANG: "C" } }],
    ["with keys that type pairs", { before: `bind '"%": "%%"'; bind Space:magic-space; complete -W 'x y' echo` }],
  ]) {
    test(name, async () => {
      const screen = await expectSameScreen(
        "bash",
        [
          ["printf id=42\r", prompt(2)],
          ["(exit 3); A=1;echo $? $_ and a long tail\r\r", prompt(4)],
          ["printf 'name: '; read -e name\r", /name:\s*$/],
          ["it's\r", prompt(5)],
          ["echo \"one\ntwo\" 'three\nfour' $(echo\n) \\\n$name\r", prompt(6)],
          ['echo "a!nothing"\r', "event not found"],
          [`echo ${"w".repeat(145)}\r`, prompt(8)],
          [`${UP}${LEFT}${LEFT}x\rhistory 3\r`, prompt(10)],
        ],
        options,
      );
      expect(screen).toContain("id=42[2]>");
    });
  }

  test("on lines that leave a substitution open", async () => {
    const lines = ['echo $(echo "a', "echo <(echo", "echo ${x:-", "echo $((1", `echo "$(cat <<'EOF'`];
    const steps = lines.flatMap((line, index) => [
      [`${line}\r`, /more>\s*$/],
      [KEYS.ctrlC, prompt(index + 2)],
    ]);
    await expectSameScreen("bash", steps, { before: "bind 'set show-all-if-ambiguous on'; complete -W 'a b' echo" });
  });

  test("after Esc in vi mode", async () => {
    const steps = ["echo private\x1bma", ["\r", prompt(2)]];
    await expectSameScreen("bash", steps, { before: "set -o vi" });
  });

  test("with an exported PROMPT_COMMAND, here and in a child", async () => {
    const steps = [
      ["true | false\r", "saw 1 0 1"],
      ["PS1='child> ' bash --norc\r", /child>\s*$/],
      ["(exit 7)\r", "saw 7"],
    ];
    await expectSameScreen("bash", steps, { before: `export PROMPT_COMMAND='echo saw $? \${PIPESTATUS[*]}'` });
  });

  test("with a DEBUG trap that announces commands", async () => {
    const before = `announce() { [[ $armed && ! $READLINE_POINT ]] || return 0; armed=; echo "before: $BASH_COMMAND"; }
      PROMPT_COMMAND='armed=1'; trap announce DEBUG`;
    await expectSameScreen("bash", [["echo one\recho two\r", "before: echo two"]], { before });
  });
});

testWith("bash", "strace")("a line that is not yo's starts no process", async () => {
  const lines = [
    "true",
    "echo !! 'it''s'",
    "! false",
    "echo you (",
    "for a in b\rdo :\rdone",
    ": yo fix",
    'echo yo "a?"',
    "",
  ];
  expect(await processesStarted("bash", lines)).toBe(0);
  expect(await processesStarted("bash", ["(:)"])).toBe(1);
});

describe("the last command", () => {
  test("may be long, picked by a widget, or refused by history expansion", async () => {
    const before = `pick() { READLINE_LINE='(exit 6)'; }
      bind -x '"\\C-x1": pick'; bind '"\\C-x2": accept-line' '"\\C-r": "\\C-x1\\C-x2"'`;
    const shell = await spied({ before });
    await shell.enter("if true\rthen (exit 5); fi");
    expect(await shell.enter("yo fix")).toBe("<if true; then (exit 5); fi> <5>");
    await shell.enter("", "\x12");
    expect(await shell.enter("yo fix")).toBe("<(exit 6)> <6>");
    await shell.enter('echo "done!now"');
    shell.type("yo what's wrong\r");
    await shell.waitFor('<echo "done!now"> <1>');
  });

  test("is never one of yo's own lines", async () => {
    const shell = await spied({ before: "alias ask='yo -m x'" });
    await shell.enter("(exit 3)");
    for (const line of ["yo why", "ask why", "echo x | yo fix", "echo x | A=1 ask why", "yo fix"]) {
      expect(await shell.enter(line)).toBe("<(exit 3)> <3>");
    }
  });

  test("comes through the hook lists of bash-preexec", async () => {
    const before = `bash_preexec_imported=1
      each() { local status=$? hook; for hook in "\${precmd_functions[@]}"; do (exit $status); $hook; done; }
      PROMPT_COMMAND=each`;
    const shell = await spied({ before });
    expect(await shell.enter("echo $PROMPT_COMMAND; (exit 3)")).toBe("each");
    expect(await shell.enter("yo fix")).toBe("<echo $PROMPT_COMMAND; (exit 3)> <3>");
  });
});

describe("an accepted command", () => {
  test("runs in this shell, and is the last command", async () => {
    const shell = await spied({ before: "alias fail='(exit 4)'" });
    expect(await shell.enter(`run="cd spy; export A=1; fail" yo fix`)).toBe("");
    expect(await shell.enter("yo fix")).toBe("<cd spy; export A=1; fail> <4>");
    expect(await shell.enter("echo ${PWD##*/} $A; history 4")).toMatch(
      /^spy 1\n.*yo fix\n.* cd spy; export A=1; fail\n/,
    );
  });

  test("runs after a pipe into yo, once", async () => {
    const shell = await spied();
    shell.type(`echo x | run="cd spy; echo ran >>log; (exit 4)" yo fix\r`);
    await shell.waitFor(prompt(4));
    shell.type("echo $? ${PWD##*/}\r");
    await shell.waitFor("4 spy");
    expect(readFileSync(join(shell.box.home, "spy/log"), "utf8")).toBe("ran\n");
  });

  test("can be left on the prompt, and is dropped if yo fails", async () => {
    const shell = await spied();
    await shell.enter('CODE=1 run="touch ran" yo fix');
    shell.type('edit="touch ran" yo fix\r');
    await shell.waitFor(/\[4\]> touch ran$/);
    shell.type(`${KEYS.ctrlU}\r`);
    await shell.waitFor(prompt(5));
    expect(has(shell, "ran")).toBe(false);
  });
});

test("a child shell has a session of its own", async () => {
  const shell = await spied({ before: "set -a" });
  const ids = await shell.enter(`echo $__yo_session; bash -c 'eval "$(yo init bash)"; yo session'`);
  expect(ids).toMatch(/^([\w-]+)\n(?!\1$)[\w-]+$/);
});

test("a question that cannot be quoted does not run", async () => {
  const shell = await spied();
  await shell.enter("export BROKEN=1");
  expect(await shell.enter("yo what does a; touch ran do")).toContain("was not run");
  expect(has(shell, "ran")).toBe(false);
});

for (const options of [{ after: "PROMPT_COMMAND=:" }, { before: "shopt -u progcomp" }]) {
  test(`output and quoting survive ${Object.values(options)}`, async () => {
    const shell = await liveShell("bash", options);
    await shell.enter("PROMPT_COMMAND=true");
    expect(await shell.ask("yo what's new")).toBe("what's new");
    await shell.enter("printf id=%s 42");
    await shell.enter("");
    expect(shell.text()).toContain("id=42");
  });
}

test("under ble.sh, Enter is left alone, and its hooks quote and record", async () => {
  // Stands in for ble.sh: it notes each hook, and `accept` calls them as its accept-line would.
  const before = `BLE_VERSION=0.4
    blehook() { preexec=\${1#PREEXEC+=}; }
    ble/function#advice() { advice=$3; }
    ble-edit/content/reset-and-check-dirty() { _ble_edit_str=$1; }
    accept() { _ble_edit_str=$1; $advice; $preexec "$_ble_edit_str"; eval "$_ble_edit_str"; }`;
  const shell = await spied({ before });
  expect(await shell.enter("bind -q accept-line")).toContain('"\\C-m"');
  await shell.enter("accept '(exit 3)'");
  expect(await shell.enter(`accept "yo what's up; touch ran"`)).toBe("<(exit 3)> <3>");
  expect(has(shell, "ran")).toBe(false);
});
