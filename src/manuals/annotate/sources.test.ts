import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { suiteFolder } from "../../../tests/support/suite-folder.ts";
import { annotate } from "./annotate.ts";

const home = suiteFolder();
const machine = { env: { MANPATH: home, XDG_DATA_DIRS: home }, platform: "linux", home } as const;

function write(path: string, text: string) {
  mkdirSync(dirname(join(home, path)), { recursive: true });
  writeFileSync(join(home, path), text);
}

function writePage(name: string, synopsis: string, body: string) {
  write(`man1/${name}.1`, `.TH X 1\n.SH NAME\n${name} \\- about ${name}\n.SH SYNOPSIS\n${synopsis}\n${body}\n`);
}

writePage(
  "pkgs",
  "pkgs command",
  ".SH COMMANDS\n.TP\nadd\nAdds.\n.TP\ndrop\nDrops.\n.SH ADD OPTIONS\n.TP\n-r\nAdd these.\n.SH DROP OPTIONS\n.TP\n-r\nDrop these.",
);
writePage(
  "logs",
  "logs",
  ".SH OPTIONS\n.TP\n--by-size=, --by-age=\n--by-size= trims big ones.\n.IP\n--by-age= trims old ones.\n.TP\n--[no-]lease, --lease=<ref>\nUsually, it refuses.\n.IP\nThis option allows it.",
);
writePage("netstat", "netstat [--tcp|-t] [-u]", ".SH OPTIONS\n.TP\n-n\nNumbers.");
writePage("ffmpeg", "ffmpeg", ".SH OPTIONS\n.TP\n-c codec\nCodec.\n.TP\n-r fps\nRate.\n.TP\n-f fmt\nFormat.");
write("fish/completions/logs.fish", "complete -c logs -l newer -d 'From another version'\n");
write(
  "fish/completions/helm.fish",
  `complete -c helm -n '__fish_seen_subcommand_from list' -xl shelf -d 'Lists a shelf'
complete -c helm -n '__fish_seen_subcommand_from pull' -l shelf -d "Pulls a shelf"
complete -c helm -l computed -d (date)`,
);
write("zsh/site-functions/_brewer", `_arguments '(-q)'{-s,--strong}'[brew it strong]' '-x[one]' '-x[another]'`);

test.each([
  ["pkgs drop -r", "-r", { description: "Drop these." }],
  ["logs --by-age=2d", "--by-age", { description: "--by-age= trims old ones." }],
  ["logs --lease origin", "origin", { kind: "argument" }],
  ["logs --lease", "--lease", { description: "Usually, it refuses. This option allows it." }],
  ["logs --newer", "--newer", { description: null, isAbsent: true }],
  ["netstat -tn", "-t", { description: "Show TCP sockets", source: "spec" }],
  ["netstat -u", "-u", { source: "man" }],
  ["ffmpeg -crf 23", "-crf", { source: "spec" }],
  ["ffmpeg -c:a:0 aac", "aac", { kind: "value" }],
  ["go test -count=1", "-count", { source: "spec" }],
  ["terraform apply --auto-approve", "--auto-approve", { source: "spec" }],
  ["aws ec2 describe-vpcs --region x", "x", { kind: "value" }],
  ["helm list --shelf top", "top", { kind: "value" }],
  ["helm pull --shelf", "--shelf", { description: "Pulls a shelf", page: "helm pull (completion file)" }],
  ["helm --computed", "--computed", { description: null }],
  ["brewer -sx", "-s", { description: "brew it strong" }],
  ["brewer -sx", "-x", { description: null }],
  ["./brewer -s", "-s", { description: null }],
])("%s: %s", async (line, text, expected) => {
  expect((await annotate(line, machine)).parts.find((part) => part.text === text)).toMatchObject(expected);
});

test("an option that a spec lacks is not said to be absent", async () => {
  const { parts } = await annotate("kubectl get --next-year", machine);
  expect(parts.at(-1)).toMatchObject({ text: "--next-year", description: null });
  expect(parts.at(-1)).not.toHaveProperty("isAbsent");
});
