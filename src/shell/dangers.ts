/** What makes a use of a program risky. Lists are space-separated, and every condition given must hold. */
export interface Danger {
  readonly programs: string;
  /** Completes a sentence that starts with the program's name. */
  readonly does: string;
  /** One of these is among its words. For git, it is the subcommand. */
  readonly verbs?: string;
  /** One of these options is given. */
  readonly flags?: string;
  /** Its words, joined by spaces, match. */
  readonly text?: RegExp;
  /** None of these options is given. */
  readonly unless?: string;
}

export const SHELLS = "sh ash bash csh dash fish ksh mksh tcsh zsh pwsh powershell cmd source .";
export const INTERPRETERS = "python perl ruby node nodejs php lua deno bun osascript tclsh Rscript";
export const DOWNLOADERS = "curl wget fetch http https aria2c nc ncat";
export const DATABASE_CLIENTS =
  "psql mysql mariadb sqlite duckdb sqlcmd sqlplus clickhouse-client cqlsh mongo mongosh redis-cli valkey-cli";
/** These start a command that the parser does not follow. */
export const LAUNCHERS = `npx bunx pnpx uv uvx poetry pipenv pipx bundle conda direnv mise nix-shell tmux screen entr
  chronic ifne gosu su-exec sg setpriv prlimit numactl firejail bwrap proxychains torsocks xvfb-run hyperfine wsl adb
  vagrant lxc incus oc toybox noglob nocorrect repeat trap alias systemd-inhibit`.replace(/\s+/g, " ");

const AWKS = "awk gawk mawk nawk";
const PACKAGE_MANAGERS = `apt apt-get aptitude dnf yum zypper apk brew port snap flatpak pkg pip pipx uv conda npm pnpm
  yarn bun gem cargo rustup composer winget choco scoop`.replace(/\s+/g, " ");
const CLUSTER_TOOLS = "docker docker-compose podman nerdctl kubectl oc helm minikube kind lxc incus virsh vagrant";
const CLOUD_TOOLS = "aws gcloud gsutil az gh glab doctl heroku flyctl rclone s3cmd terraform tofu pulumi restic borg";
const DELETES = "deletes files";
const OVERWRITES = "can overwrite files";
const IN_PLACE = "changes files in place";
const DISKS = "changes disks or file systems";
const STOPS = "stops services or the machine";
const UNINSTALLS = "removes packages";
const DISCARDS = "can discard work";
const SETTINGS = "changes system settings";
const DESTRUCTIVE_CODE =
  /\b(?:unlink|rmtree|remove_tree|rmdir|rm_rf?|rm|truncate|rename|chmod|chown|kill|system|popen|exec|spawn|writeFile)(?:Sync)?\b|\b(?:os\.(?:remove|replace)|File\.(?:delete|write)|subprocess|child_process|shutil|eval|write_text|file_put_contents|qx|do shell script)\b|\bopen\b.*["'](?:wb?|>[^"']*)["']|`/s;

export const DANGERS: readonly Danger[] = [
  { programs: "rm rmdir unlink shred srm wipe rimraf trash-empty", does: DELETES },
  { programs: "find", flags: "-delete", does: DELETES },
  { programs: "rsync", text: /(?:^| )--(?:del|remove-s)/, unless: "-n --dry-run", does: DELETES },
  { programs: "tar zip", flags: "--remove-files --delete --move --recursive-unlink", does: DELETES },
  { programs: "zip", flags: "-m -d", does: DELETES },
  { programs: "fdupes jdupes", flags: "-d --delete", does: DELETES },
  { programs: "journalctl", text: /--vacuum/, does: "deletes logs" },
  { programs: "history", flags: "-c -d -w", does: "changes the shell's history" },
  { programs: "crontab", unless: "-l -e", does: "replaces or removes scheduled jobs" },
  { programs: "at batch", unless: "-l -c", does: "schedules commands that cannot be checked" },

  { programs: "mv rename mmv", unless: "-n --no-clobber", does: "moves files and can overwrite others" },
  { programs: "truncate sponge patch", unless: "--dry-run", does: IN_PLACE },
  { programs: "rsync", unless: "-n --dry-run --list-only", does: OVERWRITES },
  { programs: "scp install", does: OVERWRITES },
  { programs: "ln", flags: "-f --force", does: OVERWRITES },
  { programs: "unzip", flags: "-o", does: OVERWRITES },
  { programs: "tar", flags: "--overwrite -P --absolute-names", does: OVERWRITES },
  { programs: "tar", text: /(?:^| )(?:-C ?|--directory[= ])\/(?: |$)/, flags: "-x --extract", does: OVERWRITES },
  { programs: "tar", flags: "--to-command --checkpoint-action", does: "runs commands that cannot be checked" },
  { programs: "ffmpeg", flags: "-y", does: OVERWRITES },
  { programs: "curl", flags: "-O --remote-name --remote-name-all", does: OVERWRITES },
  { programs: "curl", text: /(?:-X|--request) ?DELETE\b/i, does: "asks a server to delete something" },
  { programs: "sed perl ruby yq", flags: "-i --in-place --inplace", does: IN_PLACE },
  { programs: "mogrify", does: IN_PLACE },
  { programs: AWKS, text: /(?:-i|--include)[ =]?inplace/, does: IN_PLACE },
  {
    programs: AWKS,
    text: /\bsystem ?\(|\| ?getline|\bprintf?\b(?:"[^"]*"|[^;{}"]){0,200}[>|] ?(?!"\/dev\/(?:std|null))["$(a-z]/,
    does: "runs commands or writes files",
  },
  {
    programs: "sed",
    text: /(?:^|[ ;{\d$])(?:e(?: |$)|w \S)|\/[gip]*(?:e[gip]*(?:$|[ ;}])|w \S)/,
    does: "runs commands or writes files",
  },
  {
    programs: INTERPRETERS,
    flags: "-c -e -E -p -r --eval",
    text: DESTRUCTIVE_CODE,
    does: "runs code that can do harm",
  },

  { programs: "mkfs mke2fs mkswap mkdosfs mkntfs newfs wipefs blkdiscard resize2fs tune2fs fsck e2fsck", does: DISKS },
  { programs: "lvremove vgremove pvremove lvreduce lvresize pvcreate swapoff umount grub-install", does: DISKS },
  { programs: "fdisk sfdisk cfdisk gdisk sgdisk parted", unless: "-l --list", does: DISKS },
  { programs: "mount", text: /(?:^| )[^- ]*\/|(?:^| )-a/, does: DISKS },
  { programs: "mdadm", unless: "-D --detail -E --examine -Q --query", does: DISKS },
  { programs: "badblocks", flags: "-w", does: DISKS },
  {
    programs: "diskutil cryptsetup zfs zpool btrfs nvme hdparm tmutil",
    text: /erase|format|partition|destroy|delete|remove|rollback|zero|sanitize|labelclear|KillSlot/i,
    does: DISKS,
  },
  { programs: "chmod chown chgrp chattr chflags chcon setfacl setcap", does: "changes permissions or owners" },
  { programs: "userdel deluser groupdel delgroup usermod passwd chpasswd gpasswd visudo", does: "changes accounts" },
  { programs: "iptables ip6tables", unless: "-L --list -S --list-rules", does: "changes the firewall" },
  { programs: "ufw nft ip ifconfig", verbs: "disable reset flush delete del down deny", does: "changes the network" },
  { programs: "sysctl", text: /=/, does: SETTINGS },
  { programs: "defaults csrutil", verbs: "delete disable", does: SETTINGS },

  { programs: "kill", unless: "-l -L -0", does: "ends processes" },
  { programs: "pkill killall skill xkill", does: "ends processes" },
  { programs: "fuser", flags: "-k --kill", does: "ends processes" },
  { programs: "tmux loginctl", text: /(?:^| )(?:kill|terminate)-/, does: "ends processes" },
  { programs: "shutdown reboot halt poweroff init telinit kexec rmmod", does: STOPS },
  {
    programs: "systemctl service launchctl rc-service",
    verbs:
      "stop restart kill disable mask isolate poweroff reboot halt suspend hibernate rescue emergency unload bootout",
    does: STOPS,
  },

  {
    programs: PACKAGE_MANAGERS,
    verbs: "remove rm un uninstall purge autoremove autopurge erase del delete prune unpublish",
    does: UNINSTALLS,
  },
  { programs: "python", text: /-m pip uninstall/, does: UNINSTALLS },
  { programs: "dpkg", flags: "-r -P --remove --purge", does: UNINSTALLS },
  { programs: "rpm nix-env", flags: "-e --erase --uninstall", does: UNINSTALLS },
  { programs: "pacman yay paru", flags: "-R --remove", does: UNINSTALLS },
  {
    programs: CLUSTER_TOOLS,
    verbs: "rm rmi remove prune delete destroy undefine uninstall down kill stop drain",
    does: "deletes or stops resources",
  },
  {
    programs: CLOUD_TOOLS,
    text: /(?:^| )(?:rm|rb|del|purge|prune|forget|sync|apply|(?:\w+:|-)?(?:delete|destroy|terminate)[\w-]*)(?: |$)/,
    does: "can delete resources",
  },
  { programs: "dropdb dropuser", does: "deletes data" },
  { programs: "mysqladmin", verbs: "drop shutdown", does: "deletes data or stops the server" },

  { programs: "git", verbs: "push", flags: "-f --force --force-with-lease --mirror --prune", does: "forces a push" },
  { programs: "git", verbs: "push", flags: "-d --delete", does: "deletes a remote branch" },
  { programs: "git", verbs: "push", text: / [+:]\S/, does: "forces a push" },
  { programs: "git", verbs: "reset", flags: "--hard --merge", does: DISCARDS },
  { programs: "git", verbs: "clean", unless: "-n --dry-run", does: DELETES },
  { programs: "git", verbs: "rm", unless: "-n --dry-run --cached", does: DELETES },
  { programs: "git", verbs: "restore", unless: "-S --staged", does: DISCARDS },
  { programs: "git", verbs: "restore", flags: "-W --worktree", does: DISCARDS },
  { programs: "git", verbs: "checkout", text: / (?:--|\.\S*|\S*\*\S*|\S+\.[a-z]+|\S+\/)(?: |$)/, does: DISCARDS },
  { programs: "git", verbs: "checkout", text: /checkout [^-]\S* \S/, does: DISCARDS },
  { programs: "git", verbs: "checkout switch", flags: "-B -C --discard-changes --ours --theirs", does: DISCARDS },
  { programs: "git", verbs: "checkout switch branch tag mv fetch pull submodule", flags: "-f --force", does: DISCARDS },
  { programs: "git", verbs: "branch tag update-ref", flags: "-d -D -M --delete", does: "deletes a branch or tag" },
  { programs: "git", verbs: "stash reflog worktree", text: / (?:drop|clear|expire|delete|remove)\b/, does: DISCARDS },
  { programs: "git", verbs: "gc", flags: "--prune", does: DISCARDS },
  { programs: "git", verbs: "rebase filter-branch filter-repo prune", unless: "--continue", does: "rewrites history" },
  { programs: "git", verbs: "commit", flags: "--amend", does: "rewrites history" },
  { programs: "git", text: /-c alias\.|submodule foreach|bisect run/, does: "runs commands that cannot be checked" },
];

export const DESTRUCTIVE_QUERY =
  /\b(?:drop(?:Database)?|truncate|del|delete(?:Many|One)?|alter|update(?:Many)?|flush(?:all|db)|shutdown)\b/i;

/** The options whose value is a file that is replaced. */
export const OUTPUT_OPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    curl: "-o --output",
    wget: "-O --output-document",
    sort: "-o --output",
    shuf: "-o --output",
    iconv: "-o --output",
    openssl: "-out -keyout",
    find: "-fprint -fprint0 -fprintf -fls",
  }),
);

/** One name for `python3.12`, `mkfs.ext4`, Homebrew's `gsed`, and `RM`, which macOS and Windows take for `rm`. */
export function familyOf(name: string): string {
  if (name === "Rscript") return name;
  return name
    .toLowerCase()
    .replace(/\.exe$/, "")
    .replace(/^(python|pip|perl|ruby|php|lua|sqlite)[\d.]+$/, "$1")
    .replace(/^(mkfs|fsck|newfs)[._].+/, "$1")
    .replace(/^g(rm|mv|cp|dd|sed|find|tar|shred|truncate|chmod|chown)$/, "$1");
}
