import { list } from "./danger.ts";

/** Tools name their commands alike, so a verb tells the harm even of a tool that yo has never met. */
export const HARMFUL_VERBS: readonly (readonly [verbs: string, does: string])[] = [
  [
    list(`rm rmi rb del delete remove destroy drop dropall wipe purge prune erase truncate flush flushall flushdb nuke
      obliterate expunge forget terminate teardown undefine undeploy unregister deregister deletion`),
    "deletes data or resources",
  ],
  ["uninstall autoremove autopurge unpublish yank", "removes packages"],
  ["reset restore rollback downgrade replant revert", "can reset or replace data"],
  ["stop kill down drain halt shutdown poweroff reboot deallocate decommission failover", "stops resources"],
  ["revoke", "takes access away"],
];

/** Harmful in these words only. They are matched against a tool's words without its options. */
export const HARMFUL_PHRASES =
  /\bmigrat\w+[: ](?:fresh|refresh|redo|revert|undo|\S+ zero)\b|\bdb:(?:schema:load|structure:load|setup|seed:undo)|\bfixtures:load|\bflyway.*clean\b|\bflywayClean|\bdatabase update 0\b|\bkey:generate|\bqueue:clear|\brollout undo|\bloaddata\b|\b(?:schema|db|database|data|queue|pm)[: ](?:clean|clear|empty|recreate)\b|^(?:npm|pnpm|bun) un /;
export const HARMFUL_OPTIONS =
  list(`--force-reset --accept-data-loss --drop --delete --delete-all --reset-offsets --purge
  --restore --reset --gc --wipe --wipe-data --destroy --unregister --reset-database`);

/** After one of these, the other words are names of things. */
export const HARMLESS_VERBS =
  list(`get list ls describe show view status info inspect explain help plan preview diff can-i
  why outdated install i add create new init generate g make build test lint search logs log history top cat grep find
  check validate verify simulate pull clone checkout require sqlflush showmigrations makemigrations wait template`);
/** Clouds have services of these names, as in `aws logs delete-log-group`. */
export const SERVICE_NAMES = "search logs log history build test plan template check preview";
export const CLOUD_TOOLS = "aws gcloud az doctl oci ibmcloud openstack";

/** They take verbs, though a manual may list none. */
export const VERB_TOOLS =
  list(`${CLOUD_TOOLS} apt apt-get aptitude dnf yum zypper apk brew port snap flatpak pkg pip pipx
  gem npx bunx pnpx uvx bundle make just task rake rails mix mvn gradle gradlew django-admin flask alembic celery mysqladmin
  mariadb-admin rabbitmqctl virsh vagrant lxc pm2 supervisorctl restic borg rclone gsutil s3cmd pass svn hg wsl adb
  fastboot pg_ctl pg_ctlcluster artisan sequelize knex dotnet yarn pnpm bun npm wp`);

/** Their operands are text or names, or a table of their own judges them. */
export const TAKES_NO_VERBS =
  list(`git echo printf man info help whatis apropos tldr which type whereis command hash alias
  grep egrep fgrep zgrep rg ag ack pgrep pidof locate find fd fdfind ls cat less more head tail wc file stat du tree cd pushd
  mkdir touch cp mv ln tar zip unzip diff sed awk jq yq vi vim nvim nano emacs code open bat tput stty test [ [[ export unset
  read set chmod dpkg dpkg-query rpm pacman apt-cache apt-file journalctl systemctl service tmux screen ping dig host
  curl wget ssh pytest jest vitest mocha rspec ps last sort uniq tee tr cut xargs sudo resolvectl trash gio say logger
  notify-send iptables ip6tables compgen complete basename dirname realpath readlink`);

/** With one of these, a tool only says what it would do. */
export const REHEARSAL_OPTIONS =
  list(`--dry-run --dryrun --dryRun --dry --simulate --pretend --what-if --whatif --noop --no-act
  --just-print --preview-only --assumeno --generate-cli-skeleton --dump-sql --list-only --help -help`);

/** Options that mean the same to these programs only. */
export const OWN_REHEARSAL_OPTIONS: Readonly<Record<string, string>> = {
  "apt apt-get aptitude": "-s",
  "make just rake rsync rclone restic borg brew gsutil zfs": "-n",
  "rake rails": "-T --tasks -D --describe",
  "git-push git-prune git-mv": "-n",
  "alembic flask": "--sql",
  python: "--plan",
  "docker kubectl helm terraform npm cargo gh az pip": "-h",
};
