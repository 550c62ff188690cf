/**
 * Commands whose man page lists every subcommand, each with those that the page leaves out or that yo cannot read
 * from it. Any other word there is a mistake.
 */
export const COMPLETE_LISTS: Readonly<Record<string, string>> = {
  git: "help version stage whatchanged annotate",
  "git stash": "push save list show pop apply branch clear drop create store export import",
  "git remote": "add rename remove rm set-head set-branches get-url set-url show prune update",
  "git worktree": "add list lock move prune remove repair unlock",
  "git submodule": "add status init deinit update set-branch set-url summary foreach sync absorbgitdirs",
  "git notes": "list add copy append edit show merge remove prune get-ref",
  "git bisect": "start bad good new old terms skip next reset visualize view replay log run help",
  "git sparse-checkout": "init list set add reapply disable check-rules clean",
  "git bundle": "create verify list-heads unbundle",
  "git maintenance": "run start stop register unregister is-needed",
  apt: `help moo autopurge auto-remove clean autoclean auto-clean distclean dist-clean dist-upgrade dselect-upgrade source
    build-dep download changelog depends rdepends policy showsrc info why why-not modernize-sources history-list
    history-info history-undo history-redo history-rollback`,
  "apt-get": "help moo auto-remove auto-clean full-upgrade distclean dist-clean markauto unmarkauto",
  "apt-cache": "help",
  "apt-mark":
    "help auto manual hold unhold install remove purge markauto unmarkauto minimize-manual showauto showmanual showhold showheld",
  systemctl: "help condstop condreload condrestart force-reload reload-or-try-restart",
  timedatectl: "help timesync-status show-timesync ntp-servers revert",
  hostnamectl: "help status set-hostname set-icon-name set-chassis set-deployment set-location",
  localectl: "help",
  loginctl: "help",
  ip: "help address neighbor neighbour nexthop tcp_metrics tcpmetrics netconf sr fou ila macsec ntbl tap tunl",
  "ip address": "add change chg replace delete list show lst flush save showdump restore help",
  "ip link": "add change replace delete set list show lst xstats afstats property help",
  "ip route": "add change chg replace prepend append test delete list show lst get flush save showdump restore help",
};

/**
 * Commands whose list may be out of date, each with the real subcommands that it may lack. Only a usual verb or a
 * near miss counts as a mistake there.
 */
export const DATED_LISTS: Readonly<Record<string, string>> = {
  docker: "manifest checkpoint init scout debug desktop model mcp bake",
  "docker container": "list ls ps remove",
  "docker image": "list remove rmi",
  "docker volume": "list remove update",
  "docker network": "list remove",
  "docker system": "",
  "docker context": "list remove show",
  "docker service": "list remove",
  "docker stack": "list remove down up",
  "docker compose": "list remove attach stats watch wait scale publish commit export volumes",
  "docker-compose": "ls list remove attach stats watch wait scale publish commit export volumes",
  podman: "list update artifact farm quadlet",
  kubectl: "debug events options kuberc",
  "kubectl config": "delete-user use",
  "kubectl rollout": "",
  "kubectl auth": "whoami",
  "kubectl top": "pod pods po node nodes no",
  helm: "",
  "helm repo": "ls rm up",
  terraform: "version test metadata modules stacks query env push",
  "terraform state": "identities",
  "terraform workspace": "",
  gh: "status search label cache org ruleset variable attestation extension ext co version browse",
  "gh pr": "ls new co lock unlock update-branch revert",
  "gh issue": "ls new lock unlock pin unpin develop",
  "gh repo": "ls new rename edit delete archive unarchive sync set-default",
  "gh auth": "token switch",
  "gh run": "ls delete cancel",
  "gh release": "ls new edit",
  "aws s3": "",
  npm: `add i in ins inst insta instal isnt isnta isntal isntall remove rm r un unlink list ls la ll info show view v update up
    upgrade udpate create innit init find s se search x exec why explain query sbom link ln get set run rum urn start stop restart
    test tst t it cit sit ic ci clean-install home issues author ddp dist-tags verison hlep login add-user c rb diff pkg trust`,
  "npm cache": "add clean clear rm ls verify check npx",
  pip: "download check config cache index hash completion debug inspect lock",
  pip3: "download check config cache index hash completion debug inspect lock",
  cargo: "info fmt clippy miri",
  go: "help telemetry",
  "go mod": "",
  rustup: "install uninstall upgrade up docs",
  conda: "upgrade rename doctor notices export repoquery",
  brew: "search up ln rm tap log cat home desc deps uses fetch create bundle which-formula version-install exec test",
  "brew services": "ls info kill run",
};

/** Lists that a program adds to with files named as `git-lfs` is, beside those on `PATH`. */
export const PLUGIN_FOLDERS: Readonly<Record<string, string>> = {
  git: `/usr/lib/git-core /usr/libexec/git-core /usr/local/libexec/git-core /opt/homebrew/opt/git/libexec/git-core
    /Library/Developer/CommandLineTools/usr/libexec/git-core`,
  docker:
    "~/.docker/cli-plugins /usr/libexec/docker/cli-plugins /usr/lib/docker/cli-plugins /usr/local/lib/docker/cli-plugins",
  cargo: "~/.cargo/bin",
  gh: "~/.local/share/gh/extensions",
  helm: "~/.local/share/helm/plugins ~/Library/helm/plugins",
};

/** The files that may define aliases. A relative one is looked for in each folder up from the current one. */
export const ALIAS_FILES: Readonly<Record<string, string>> = {
  git: "~/.gitconfig ~/.config/git/config /etc/gitconfig /opt/homebrew/etc/gitconfig /usr/local/etc/gitconfig .git/config",
  cargo: "~/.cargo/config.toml ~/.cargo/config .cargo/config.toml",
  gh: "~/.config/gh/config.yml",
  kubectl: "~/.kube/kuberc",
};

export const KNOWN_PLUGINS = "git-lfs git-filter-repo git-flow git-annex git-crypt git-absorb git-subtree";
export const ABBREVIATING = "ip npm tmux nmcli btrfs";

/** Verbs that one tool has and the next does not, in groups of like meaning. */
export const USUAL_VERBS = [
  "remove rm delete del uninstall drop erase destroy",
  "list ls ps show view display",
  "update upgrade refresh",
  "install add create new",
  "status info inspect describe get",
  "prune clean clear cleanup purge flush",
  "undo rollback revert",
  "rename move mv",
  "copy cp",
  "search find",
  "logs log",
  "restart reload reboot",
  "start run up",
  "stop kill down",
  "exec shell ssh",
  "build dev deploy serve lint",
];
