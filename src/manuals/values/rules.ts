// Which decoder reads which argument of which program.
import * as address from "./addresses.ts";
import * as amount from "./amounts.ts";
import { awkProgram } from "./awk.ts";
import * as choice from "./choices.ts";
import * as container from "./containers.ts";
import { schedule } from "./cron.ts";
import * as field from "./fields.ts";
import * as format from "./formats.ts";
import { glob } from "./globs.ts";
import { jqProgram } from "./jq.ts";
import * as modes from "./modes.ts";
import { regex } from "./regexes.ts";
import { comparison, refspec, revision, startingPoint } from "./revisions.ts";
import { sedScript } from "./sed.ts";
import { exitCode, signal, trapEvent } from "./signals.ts";
import { commaList, type Decoder, either, forms } from "./wording.ts";

/** Whether the command has any of these options, given with spaces between them. */
type Has = (options: string) => boolean;
/** Keys are options, or the operands `first`, `later` (after the first), `last` and `any`. */
type Rule = Readonly<Record<string, Decoder | false>>;

const role =
  (phrase: string): Decoder =>
  () =>
    phrase;
const globs: Decoder = (text) => glob(text)?.replace(/^/, "matches ");
const grep = (pattern: Decoder, has: Has): Rule => ({
  "-e --regexp": pattern,
  first: !has("-e --regexp -f --file --files") && pattern,
  any: role("where to search"),
  "--include --exclude --exclude-dir": globs,
  "-g --glob": forms([/^!(.+)$/, (text) => glob(text)?.replace(/^/, "leaves out ")], [/^(.+)$/, globs]),
  "-A -B -C": forms([/^(\d+)$/, "lines of context: $1"]),
});
const fixed = role("the text to look for, taken literally");
const portion = (end: "first" | "last"): Rule => ({
  "-n --lines": amount.portion(end, "line"),
  "-c --bytes": amount.portion(end, "byte"),
});

/** By the program's name and subcommands. Earlier rules are tried first. */
const RULES: readonly (readonly [RegExp, (has: Has) => Rule])[] = [
  [
    /^chmod$/,
    (has) => ({ first: !has("--reference -x -w -r") && modes.mode, later: role("a file or folder to change") }),
  ],
  [/^chown$/, (has) => ({ first: !has("--reference") && modes.owner, later: role("a file or folder to change") })],
  [/^(?:mkdir|install|mkfifo)$/, () => ({ "-m --mode": modes.mode })],
  [/^umask$/, () => ({ first: modes.umask })],
  [/^setfacl$/, () => ({ "-m --modify": commaList(modes.accessRule) })],
  [
    /^(?:cp|mv|scp|rsync)$/,
    (has) => ({
      any: address.remotePath,
      last: !has("-t --target-directory --list-only") && role("the destination"),
      "first later": role("a source"),
      "-P": address.ports,
    }),
  ],
  [
    /^find$/,
    () => ({
      "-size": amount.findSize,
      "-mtime -atime -ctime": amount.findDays,
      "-mmin -amin -cmin": amount.findMinutes,
      "-links -uid -gid": amount.compared,
      "-perm": modes.findMode,
      "-type -xtype": field.fileTypes,
      "-name -iname -path -ipath -wholename -lname": globs,
      "-printf": format.findFormat,
      "-newermt -newerat -newerct": amount.moment,
      "-maxdepth": forms([/^(\d+)$/, "no deeper than level $1, where the starting point is 0"]),
      "-mindepth": forms([/^(\d+)$/, "from level $1 down, where the starting point is 0"]),
      first: role("where to start searching"),
    }),
  ],
  [/^head$/, () => portion("first")],
  [/^tail$/, () => portion("last")],
  [/^truncate$/, () => ({ "-s --size": amount.resize })],
  [/^(?:split|fallocate)$/, () => ({ "-b --bytes -C --length": amount.bytes, "-l": amount.size })],
  [
    /^dd$/,
    () => ({
      "bs= ibs= obs=": amount.bytes,
      "count= skip= seek=": forms([/^(\d+)$/, "this many blocks: $1"]),
      "if=": role("the file to read"),
      "of=": role("the file to write over"),
    }),
  ],
  [/^sleep$/, () => ({ any: amount.seconds })],
  [/^timeout$/, () => ({ "first -k --kill-after": amount.seconds, "-s": signal })],
  [/^(?:watch|ping)$/, () => ({ "-n --interval -i": amount.seconds })],
  [/^shutdown$/, () => ({ first: amount.shutdownTime })],
  [
    /^kill$/,
    (has) => ({
      "-s -n": signal,
      any: has("-l") ? signal : forms([/^%(\d+)$/, "job $1 of this shell"], [/^([1-9]\d*)$/, "the process with ID $1"]),
    }),
  ],
  [/^(?:killall|(?:docker|podman) kill|systemctl kill)$/, () => ({ "-s": signal })],
  [/^(?:pgrep|pkill)$/, () => ({ first: regex("extended") })],
  [/^trap$/, () => ({ later: trapEvent })],
  [
    /^(?:exit|return)$/,
    () => ({ first: (text) => (/^[012]$/.test(text) ? exitCode(text)?.split(";")[0] : undefined) }),
  ],
  [/^(?:date|touch)$/, () => ({ "-d --date": amount.moment, first: forms([/^\+(.+)$/s, format.dateFormat]) })],
  [/^printf$/, () => ({ first: format.printfFormat })],
  [/^stat$/, (has) => ({ "-c --format --printf": !has("-f --file-system") && format.statFormat })],
  [
    /^(?:z?grep|git grep)$/,
    (has) =>
      grep(
        has("-F --fixed-strings")
          ? fixed
          : regex(has("-P --perl-regexp") ? "perl" : has("-E --extended-regexp") ? "extended" : "basic"),
        has,
      ),
  ],
  [/^egrep$/, (has) => grep(regex("extended"), has)],
  [/^(?:rg|ag)$/, (has) => grep(has("-F --fixed-strings -Q") ? fixed : regex("perl"), has)],
  [
    /^g?sed$/,
    (has) => {
      const script: Decoder = (text) => sedScript(text, has("-E -r --regexp-extended") ? "extended" : "basic");
      const isGiven = has("-e --expression -f --file");
      return {
        "-e --expression": script,
        first: isGiven ? role("a file to read") : script,
        later: either(forms([/^(s\W.*\W[gi]*)$/, script]), role("a file to read")),
      };
    },
  ],
  [/^perl$/, () => ({ "-e -E": forms([/^(s\W[^$]*\W[gi]*)$/, (text) => sedScript(text, "perl")]) })],
  [/^[gmn]?awk$/, (has) => ({ first: !has("-f") && awkProgram, "-F": field.separator, "-v": address.setting })],
  [/^(?:jq|yq|gojq)$/, (has) => ({ first: !has("-f --from-file") && jqProgram })],
  [/^gh /, () => ({ "--jq -q": jqProgram })],
  [
    /^cut$/,
    () => ({
      "-f --fields": field.positions("field"),
      "-c --characters": field.positions("character"),
      "-b --bytes": field.positions("byte"),
    }),
  ],
  [/^(?:cut|paste|xargs|read)$/, () => ({ "-d --delimiter": field.separator })],
  [/^sort$/, () => ({ "-k --key": field.sortKey, "-S": amount.size })],
  [/^(?:sort|join)$/, () => ({ "-t": field.separator })],
  [/^column$/, () => ({ "-s": field.separator })],
  [/^tr$/, () => ({ any: field.characterSet })],
  [/^ps$/, () => ({ "-o o --format": field.processColumns, "--sort": field.processOrder })],
  [/^git push$/, () => ({ first: either(address.url, role("the remote to push to")), later: refspec(true) })],
  [
    /^git (?:fetch|pull)$/,
    () => ({ first: either(address.url, role("the remote to fetch from")), later: refspec(false) }),
  ],
  [/^git diff(?:tool)?$/, () => ({ any: comparison })],
  [/^git (?:checkout|switch|branch|rebase)$/, () => ({ "any --onto": startingPoint })],
  [/^git (?:clone|remote|submodule)/, () => ({ any: address.remotePath })],
  [
    /^git (?:log|show|diff|reset|rebase|revert|checkout|switch|restore|cherry|merge|rev-|stash|branch|tag|blame|bisect|format-patch|shortlog|describe|archive|commit|for-each-ref|worktree|reflog)/,
    () => ({
      "any --onto --source --fixup": revision,
      "--format --pretty": either(format.gitLayout, format.gitFormat),
      "--date": forms([/^format:(.+)$/, format.dateFormat]),
    }),
  ],
  [
    /^(?:docker|podman)(?: container| compose)? (?:run|create|exec)$/,
    () => ({
      "-p --publish": container.portMapping,
      "-v --volume": container.volume,
      "--mount": container.mount,
      "-e --env -l --label": address.setting,
      "-u --user": modes.owner,
      "-m --memory --shm-size": (text) => amount.size(text.replace(/b$/i, "")),
    }),
  ],
  [/^(?:docker|podman)(?: container| image)? (?:run|create|pull|push)$/, () => ({ first: container.image })],
  [/^(?:docker|podman) (?:tag|rmi|save)$/, () => ({ any: forms([/^(.*[:/].*)$/, container.image]) })],
  [
    /^(?:docker|podman)(?: buildx| image)? build$/,
    () => ({ "-t --tag": container.image, "--build-arg": address.setting }),
  ],
  [/^(?:docker|podman|kubectl) cp$/, () => ({ any: container.containerPath })],
  [/^(?:docker|podman)\b/, () => ({ "--format -f": format.goTemplate })],
  [/^kubectl port-forward$/, () => ({ later: container.portForward })],
  [
    /^kubectl (?!cp)/,
    () => ({ first: container.resource, "-l --selector": commaList(container.selector), "--image": container.image }),
  ],
  [/^helm /, () => ({ "--set": commaList(address.setting) })],
  [
    /^(?:npm|pnpm|yarn|bun|pip3?|uv(?: pip)?|apt(?:-get)?|go|cargo) (?:install|i|add|get)$/,
    () => ({ any: container.packageVersion }),
  ],
  [
    /^(?:ssh|autossh|sftp|ssh-copy-id|mosh)$/,
    () => ({
      "-L": address.forward("this machine", "the server"),
      "-R": address.forward("the server", "this machine"),
      "-D": address.socks,
      "-p": address.ports,
      "-o": address.setting,
      "first -J": either(address.login, address.remotePath),
    }),
  ],
  [/^(?:sshfs|mount)$/, () => ({ first: address.remotePath })],
  [
    /^curl$/,
    () => ({
      "-w --write-out": format.curlFormat,
      "-H --header": address.header,
      "-X --request": address.method,
      "-m --max-time --connect-timeout": amount.seconds,
    }),
  ],
  [/^(?:nmap|ufw.*)$/, () => ({ "-p": address.ports, any: forms([/^(\d+\/\w+)$/, address.ports]) })],
  [/^(?:lsof|openssl.*)$/, () => ({ "-i -connect any": address.endpoint })],
  [/^(?:tar|rsync|du|zip)$/, () => ({ "--exclude --include": globs })],
  [/^sysctl$/, () => ({ any: address.setting })],
  [/^ffmpeg$/, () => ({ "-ss -t -to": amount.clock, "-b:v -b:a -b -ab -maxrate": amount.bitRate })],
  [/^(?:docker|podman) (?:run|create|update)$/, () => ({ "--restart": choice.restartPolicy })],
  [/^(?:docker|podman) (?:exec|logs|stop|start|restart|rm|attach|kill)$/, () => ({ first: role("the container") })],
  [/^dd$/, () => ({ "conv=": choice.ddConversions, "iflag= oflag=": choice.ddFlags, "status=": choice.ddStatus })],
  [/^journalctl$/, () => ({ "-p --priority": choice.priority })],
  [/^mount$/, () => ({ "-o --options": choice.mountOptions })],
  [/^kubectl /, () => ({ "-o --output": choice.kubectlOutput })],
  [/^git /, () => ({ "--diff-filter": choice.changeKinds, "--grep": regex("basic"), "-c": address.setting })],
  [
    /^(?:convert|magick|mogrify|ffmpeg)$/,
    () => ({ "-resize -thumbnail -s -size": choice.dimensions, "-vf -filter:v": choice.videoFilter }),
  ],
  [/^(?:re)?nice$/, () => ({ "-n": choice.niceness })],
  [
    /^g?sed$/,
    () => ({ "-i --in-place": forms([/^([.~_][\w.]*)$/, "keeps the original, with `$1` added to its name"]) }),
  ],
  [/^(?:[gmn]?awk|jq|yq)$/, () => ({ later: forms([/^[^=]+$/, "a file to read"]) })],
  [/^(?:cut|sort|cat|head|tail|wc)$/, () => ({ any: forms([/^[^-+]/, "a file to read"]) })],
  [
    /^xargs$/,
    () => ({
      "-I": forms([/^(.+)$/, "each `$1` in the command is replaced with an item"]),
      "-n": forms([/^(\d+)$/, "items for each command: at most $1"]),
      "-P": forms([/^([1-9]\d*)$/, "commands at a time: up to $1"]),
    }),
  ],
  [/^ln$/, (has) => ({ last: !has("-t --target-directory") && role("the link to make, or the folder to make it in") })],
  [/^printf$/, () => ({ later: role("a value for the format") })],
  [/^echo$/, (has) => ({ any: has("-e") && forms([/^([^%]*)$/, format.printfFormat]) })],
  [/^(?:export|make)$/, () => ({ any: address.setting })],
  [/^(?:nc|ncat|telnet)$/, () => ({ "-p later": address.ports })],
  // These forms mean the same wherever they stand.
  [
    /^/,
    () => ({
      "--signal": signal,
      "--since --until --after --before": either(amount.moment, amount.duration),
      "--timeout -timeout --vacuum-time --interval --duration": amount.duration,
      "--vacuum-size --max-size --min-size --limit-rate --bwlimit --block-size --threshold": amount.size,
      "--schedule": schedule,
      "--dport --sport --port": address.ports,
    }),
  ],
];

/** The decoders for an argument, best first. `keys` are its option's spellings or its places among the operands. */
export function decodersFor(command: string, keys: readonly string[], has: Has): Decoder[] {
  const own = RULES.filter(([pattern]) => pattern.test(command))
    .flatMap(([, rule]) => Object.entries(rule(has)))
    .flatMap(([names, decode]) => (decode && names.split(" ").some((name) => keys.includes(name)) ? [decode] : []));
  return [...own, address.url, address.subnet];
}
