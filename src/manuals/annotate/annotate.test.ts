import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { annotate } from "./annotate.ts";

const home = suiteFolder();
const machine = { env: { MANPATH: join(home, "man") }, platform: "linux", home } as const;

/** Each tag's description is the tag in angle brackets, unless the tag gives one after " :: ". */
function writePage(name: string, tags: string[], synopsis = name) {
  const entries = tags.map((tag) => {
    const [term, description = `<${term}>`] = tag.split(" :: ");
    return `.TP\n${term}\n${description}\n`;
  });
  const head = `.TH X 1\n.SH NAME\n${name} \\- about ${name}\n.SH SYNOPSIS\n${synopsis}\n.SH OPTIONS\n`;
  mkdirSync(join(home, "man/man1"), { recursive: true });
  writeFileSync(join(home, `man/man1/${name}.1`), head + entries.join(""));
}

writePage("pick", ["-a, --all", "-l", "-w, --width=COLS", "--color[=WHEN]", "--columns", "-i[SUFFIX]", "-NUM"]);
writePage("tar", ["-x", "-z", "-f FILE", "-C DIR"]);
writePage("ps", ["-a", "-u USER", "a", "u", "x", "o format"]);
writePage("kill", ["-s SIGNAL"]);
writePage("head", ["-n NUM"]);
writePage("chmod", ["-R"]);
writePage("dd", ["if=FILE", "bs=BYTES"]);
writePage("test", ["-f FILE", "! EXPRESSION"]);
writePage("sh", ["-c", "-e errexit"]);
writePage("git", ["-C PATH", "-p"], "git [options] command");
writePage("git-log", ["--merges", "-n COUNT"], "git log");
writePage("git-tree", ["list", "-v :: With prune, says what goes.\n.IP\nWith list, says more."], "git tree command");
writePage("vacuum", ["-x :: Other.\n.PP\n-a\n.br\n--all\n.RS\nEvery one.\n.RE"]);
writePage("tmux", ["-u", "unset-thing [-u] [-t target] :: (alias: ut) Sets it. The -u flag unsets."], "tmux command");
writePage("find", [
  "-name pattern",
  "-mtime n",
  "-perm mode",
  "-perm -mode",
  "-newerXY reference",
  "-exec command ;",
  "-not expr :: Same as ! expr.",
  "! expr",
  "( expr )",
  "expr1 -o expr2",
  "-kind c :: Is of kind c:\n.RS\n.TP\nd\ndirectory\n.TP\nf\nfile\n.RE",
]);

/** Options are marked `+` when described and `?` when not; values are marked `=`. */
async function marks(line: string) {
  const { parts } = await annotate(line, machine);
  const marked = parts.map(({ kind, text, description }) => {
    if (kind === "option") return `${description ? "+" : "?"}${text}`;
    return kind === "value" ? `=${text}` : text;
  });
  return marked.join(" ");
}

async function part(line: string, text: string) {
  return (await annotate(line, machine)).parts.find((each) => each.text === text);
}

describe("options", () => {
  test.each([
    ["pick -law80 x", "pick +-l +-a +-w =80 x"],
    ["pick -w -1 --width 2 --color=auto --color x", "pick +-w =-1 +--width =2 +--color =auto +--color x"],
    ["pick -ial -i x", "pick +-i =al +-i x"],
    ["pick -w= -12", "pick +-w == +-12"],
    ["pick --wid 3 --col", "pick +--wid =3 ?--col"],
    ["pick -lj --no-all -speed -$x", "pick +-l ?-j ?--no-all ?-speed ?-$x"],
    ["pick -l -- -a", "pick +-l -- -a"],
    ["/usr/bin/pick -l", "/usr/bin/pick +-l"],
    ["./pick -l", "./pick ?-l"],
    ["tar xzfC a b c", "tar +-x +-z +-f +-C =a =b c"],
    ["ps axo pid", "ps +a +x +o =pid"],
    ["ps -aux", "ps +a +u +x"],
    ["kill -9 -1", "kill +-9 -1"],
    ["head -5 x", "head +-5 x"],
    ["chmod -R -x f", "chmod +-R -x f"],
    ["dd if=a bs=1M", "dd +if= =a +bs= =1M"],
    ["[ ! -f x ]", "[ ! +-f =x ]"],
    ["find . -mtime -1 -o -not -newermt x -nmae", "find . +-mtime =-1 +-o +-not +-newermt =x ?-nmae"],
    ["git -C d log --no-merges -p", "git +-C =d log +--no-merges ?-p"],
    ["python3 a.py -v", "python3 a.py -v"],
    ["pick -w >out 3", "pick +-w >out =3"],
  ])("%s", async (line, expected) => expect(await marks(line)).toBe(expected));

  test.each([
    ["find -perm -644", "-perm", "<-perm -mode>"],
    ["find -perm 644", "-perm", "<-perm mode>"],
    ["find -not -name x", "-not", "Same as ! expr. (! expr: <! expr>)"],
    ["find -kind d", "-kind", "Is of kind c: d directory; f file."],
    ["git tree list -v", "-v", "With list, says more."],
    ["vacuum --all", "--all", "Every one."],
    ["ps u", "u", "<u>"],
    ["tmux ut -u", "-u", "The -u flag unsets."],
  ])("%s picks the right entry", async (line, text, description) => {
    expect((await part(line, text))?.description).toBe(description);
  });

  test("an unknown option gets the nearest real one and no description", async () => {
    expect(await part("pick --widht", "--widht")).toMatchObject({ description: null, suggestion: "--width" });
    expect((await part("pick -j", "-j"))?.suggestion).toBeUndefined();
  });

  test("a part names its page", async () => {
    expect(await part("git log -n 1", "-n")).toMatchObject({ command: "git", source: "man", page: "git-log(1)" });
  });
});

describe("commands inside commands", () => {
  test.each([
    ["sudo -Eu bob A=1 env -i B=2 nice -n 5 timeout -s KILL 5 rm x", "sudo env nice timeout rm"],
    ["doas -u bob chroot /mnt busybox rm x", "doas chroot busybox rm"],
    ["xargs -r0n1 -i rm {}", "xargs rm"],
    ["find . -exec rm {} \\; -ok mv {} + -name x", "find rm mv"],
    ["sh -ec 'rm x | wc' name", "sh rm wc"],
    ["zsh -o errexit -c 'rm x'", "zsh rm"],
    ["su - bob -c 'rm x'", "su rm"],
    ["ssh -p 22 host 'cd a; rm x'", "ssh cd rm"],
    ["flock -w 5 /lock rm x", "flock rm"],
    ["watch -n 1 eval rm x", "watch eval rm"],
    ["parallel -j 2 rm ::: a b", "parallel rm"],
    ["docker -H h exec -it -u root box rm x", "docker rm"],
    ["echo $(sudo rm x)", "echo sudo rm"],
    ["uv run --with rich --python 3.12 rm x", "uv rm"],
    ["uv run tool.py rm", "uv"],
    ["npx -y -p typescript tsc@5 --init", "npx tsc"],
    ["pnpm --filter web exec rm x", "pnpm rm"],
    ["npm exec rm -- -r x", "npm rm"],
    ["bundle exec rails db:drop", "bundle rails"],
    ["poetry run python3.12 -u -m pip install x", "poetry python3.12 pip"],
    ["python -m gzip -d x", "python"],
    ["conda run -n lab rm x", "conda rm"],
    ["mise exec node@22 go@1 -- rm x", "mise rm"],
    ["command -v rm", "command"],
    ["sh script -c rm", "sh"],
    ["constructor toString", "constructor"],
  ])("%s", async (line, names) => {
    expect((await annotate(line, machine)).programs.map(({ name }) => name).join(" ")).toBe(names);
  });

  test("an inner command keeps its own words and knows its parent", async () => {
    const [outer, inner] = (await annotate("find . -exec pick -l {} + -name x", machine)).programs;
    expect(outer?.options.map(({ name }) => name)).toEqual(["-exec", "-name"]);
    expect(inner?.args.map(({ value }) => value)).toEqual(["-l", "{}"]);
    expect(inner?.parent).toBe(outer);
  });

  test("a syntax error inside a script is reported", async () => {
    expect((await annotate(`sh -c 'echo "a'`, machine)).errors).toHaveLength(1);
  });

  test("substitutions in scripts do not double the work at each level", async () => {
    const { errors, programs } = await annotate(`${"eval $(".repeat(20)}rm${")".repeat(20)}`, machine);
    expect(errors).toEqual(["Commands are nested too deeply to follow."]);
    expect(programs.length).toBeLessThan(2000);
  });

  test.each(["sudo ", "eval "])("endless nesting of %s is cut short, and said to be", async (word) => {
    const { errors, programs } = await annotate(`${word.repeat(13_000)}rm`, machine);
    expect(errors).toEqual(["Commands are nested too deeply to follow."]);
    expect(programs.length).toBeLessThan(30);
  });
});
