import { constants } from "node:fs";
import { dirname } from "node:path";
import { isInstalled } from "../mend-program.ts";
import { cannotWrite, isDenied, isFolder, isMissing } from "./paths.ts";
import { agrees, names, pathOf, type Rule, rename, replace, type Step } from "./rule.ts";

const DENIED =
  /permission denied|not permitted|are you root|(?:must|need to|has to) be (?:run as )?(?:root|superuser)|superuser priv|unless you are root|root priv|only root|requires? root|access denied|authentication (?:is )?required/i;
const READERS = names("cat less head tail grep ls wc du");
const WRITERS = names("touch mkdir rm rmdir cp mv ln tee");
/** Programs that need root, by the first arguments that do. */
const ADMIN: readonly [programs: string[], args: RegExp][] = [
  [
    names("apt apt-get dnf yum zypper apk snap port"),
    /^(?:-\S+ )*(?:install|remove|purge|update|\S*upgrade|autoremove|add|del)\b/,
  ],
  [["pacman"], /^-(?:S[yu]*|R\w*|U)(?: |$)/],
  [["dpkg"], /^(?:-[irP]|--install|--configure)\b/],
  [["systemctl"], /^(?!.*--user)(?:start|stop|restart|reload|enable|disable|mask|daemon-reload)\b/],
  [["service"], / (?:start|stop|restart|reload)$/],
  [names("useradd userdel usermod groupadd adduser mount umount modprobe ufw iptables visudo"), /^/],
];
/** Root is the cure only when these say so. For ssh, git, pip, npm or a script it is no cure, or does harm. */
const ON_THEIR_WORD = names(
  "chown chmod chgrp sed tar dmesg sysctl tcpdump fdisk nginx hostnamectl timedatectl ip reboot shutdown",
);

const canElevate = ({ machine }: Step): boolean => machine.env.USER !== "root" && isInstalled("sudo", machine);

function isClosed(step: Step): boolean {
  const { program, operands } = step;
  const paths = (/^(?:cp|ln)$/.test(program) ? operands.slice(-1) : operands).flatMap(
    (word) => pathOf(step, word) ?? [],
  );
  if (READERS.includes(program)) return paths.some((path) => isDenied(path, constants.R_OK));
  const sources = /^(?:cp|mv)$/.test(program) ? operands.slice(0, -1) : /^rm/.test(program) ? operands : [];
  if (!WRITERS.includes(program) || sources.some((word) => isMissing(pathOf(step, word)))) return false;
  if (program === "mkdir" && !paths.some(isMissing)) return false;
  // Root does not help where the parent folder is missing.
  const reachable = paths.filter((path) => isFolder(dirname(path)) || step.args.includes("-p"));
  return reachable.some((path) => cannotWrite(/^rm/.test(program) ? dirname(path) : path));
}

function needsRoot(step: Step): boolean {
  const { program, args, output } = step;
  if (step.hasSudo || step.status === 127 || !canElevate(step)) return false;
  const isAdmin = ADMIN.some(([programs, pattern]) => programs.includes(program) && pattern.test(args.join(" ")));
  if (!output) return step.isAlone && (isAdmin || isClosed(step));
  if (program === "docker") return /permission denied while trying to connect to the docker/i.test(output);
  if (program === "make") return args.includes("install") && DENIED.test(output);
  const isNamed = [...READERS, ...WRITERS, ...ON_THEIR_WORD].includes(program) && output.includes(`${program}: `);
  return DENIED.test(output) && (isAdmin || isNamed);
}

function redirectAsRoot(step: Step): string | undefined {
  const [redirect, another] = step.redirects;
  if (!redirect || another || !/^>>?$/.test(redirect.operator.text) || !canElevate(step)) return undefined;
  const { operator, target } = redirect;
  const path = pathOf(step, target);
  if (!path || isFolder(path) || step.words.some(({ start }) => start > operator.start)) return undefined;
  const isBlamed = step.output ? step.output.includes(target.text) : isFolder(dirname(path)) && cannotWrite(path);
  if (!isBlamed || !agrees(step, DENIED)) return undefined;
  return replace(step, operator, `| sudo tee ${operator.text === ">>" ? "-a " : ""}${target.text}`, target);
}

export const PRIVILEGE_RULES: readonly Rule[] = [
  { why: "The shell opens a redirect's file as you, so `sudo tee` has to write it.", mend: redirectAsRoot },
  { why: "This needs root.", mend: (step) => needsRoot(step) && rename(step, `sudo ${step.words[0].text}`) },
];
