/** How a program starts another. Lists are space-separated. None of this needs the program's manual. */
export interface Wrapper {
  /** Its operands are a command's words, or are joined and read by a shell. */
  readonly runs?: "command" | "script";
  /** How many operands come first, such as the host for `ssh`. */
  readonly skips?: number;
  /** The options that take a value, so that the value is not mistaken for the command. */
  readonly valued?: string;
  /** With one of these options, the operands are not run. */
  readonly inertWith?: string;
  /** With this option, the first operand is a script. */
  readonly scriptFlag?: string;
  /** The options whose value is a script. */
  readonly scriptOptions?: string;
  /** The options that a command follows, up to `;` or `{} +`. */
  readonly commandOptions?: string;
  /** The words that end the command. */
  readonly until?: string;
  readonly takesAssignments?: boolean;
  /** It fetches the program or has a PATH of its own, so the program need not be installed. */
  readonly provides?: boolean;
  /** The command starts only after `--`. */
  readonly afterDashes?: boolean;
  /** An operand that is a file for it to run, and no program. */
  readonly ownFiles?: RegExp;
  /** The values of `-m` that are programs. Others, such as `gzip`, only share a program's name. */
  readonly modules?: string;
}

const PLAIN: Wrapper = { runs: "command" };
const SHELL: Wrapper = { scriptFlag: "-c", valued: "-o -O --rcfile --init-file" };
const SWITCH_USER: Wrapper = {
  scriptOptions: "-c --command --session-command",
  valued: "-s --shell -g --group -G --supp-group -w --whitelist-environment -u --user",
};
const CONTAINER_EXEC: Wrapper = {
  runs: "command",
  skips: 1,
  valued: "-e --env --env-file -u --user -w --workdir --detach-keys --index",
};
const CONTAINER_RUN: Wrapper = {
  ...CONTAINER_EXEC,
  valued: `${CONTAINER_EXEC.valued} -v --volume --volumes-from -p --publish --name --network --net --mount --entrypoint -h --hostname -l --label -m --memory --cpus --platform --restart --add-host --device --cap-add --cap-drop --gpus --link --pull --tmpfs --security-opt --pid --ipc --dns --shm-size --ulimit`,
};
const CONTAINER_TOOL: Wrapper = { valued: "-H --host -c --context --config -l --log-level" };
const COMPOSE: Wrapper = { valued: "-f --file -p --project-name --profile --env-file --project-directory" };
const FD: Wrapper = { commandOptions: "-x --exec -X --exec-batch" };
const RUNNER: Wrapper = { runs: "command", provides: true };
const AFTER_DASHES: Wrapper = { ...RUNNER, afterDashes: true };
const NPX: Wrapper = { ...RUNNER, valued: "-p --package -w --workspace --registry", scriptOptions: "-c --call" };
const PNPM = "-F --filter -C --dir";
const UV_RUN: Wrapper = {
  ...RUNNER,
  valued:
    "--from -w --with --with-editable --with-requirements -p --python --project --directory --package --extra --group --only-group --no-group --env-file --index --index-url",
};
const CONDA_RUN: Wrapper = { ...RUNNER, valued: "-n --name -p --prefix --cwd" };
const PYTHON: Wrapper = {
  provides: true,
  valued: "-W -X",
  modules:
    "pip pipx pipenv poetry pdm uv pytest tox nox coverage black ruff mypy flake8 pylint isort flask django alembic celery uvicorn gunicorn jupyter streamlit twine build virtualenv venv http.server json.tool unittest",
};

const WRAPPERS: Readonly<Record<string, Wrapper>> = {
  sudo: {
    runs: "command",
    takesAssignments: true,
    valued:
      "-u --user -g --group -C --close-from -D --chdir -p --prompt -R --chroot -r --role -t --type -T --command-timeout -U --other-user --host",
    inertWith: "-e --edit -l --list",
  },
  doas: { runs: "command", valued: "-u -a -C", inertWith: "-C" },
  pkexec: { runs: "command", valued: "--user" },
  run0: { runs: "command", valued: "-u --user -g --group -D --chdir --setenv" },
  su: SWITCH_USER,
  runuser: { ...SWITCH_USER, runs: "command", inertWith: "-c --command -l --login" },
  env: {
    runs: "command",
    takesAssignments: true,
    valued: "-u --unset -C --chdir -P -a --argv0",
    scriptOptions: "-S --split-string",
  },
  nice: { runs: "command", valued: "-n --adjustment" },
  ionice: { runs: "command", valued: "-c --class -n --classdata", inertWith: "-p --pid -P --pgid -u --uid" },
  chrt: { runs: "command", skips: 1, inertWith: "-p --pid" },
  taskset: { runs: "command", skips: 1, inertWith: "-p --pid" },
  time: { runs: "command", valued: "-f --format -o --output" },
  timeout: { runs: "command", skips: 1, valued: "-s --signal -k --kill-after" },
  xargs: {
    runs: "command",
    valued:
      "-a --arg-file -d --delimiter -E -I -J -L -n --max-args -P --max-procs -R -S -s --max-chars --process-slot-var",
  },
  parallel: {
    runs: "script",
    until: "::: :::: :::+ ::::+",
    valued:
      "-j --jobs -P -n --max-args -N -L -I -a --arg-file -d --delimiter -S --sshlogin -C --colsep --joblog --results --delay --timeout --halt --block --retries",
  },
  find: { commandOptions: "-exec -execdir -ok -okdir" },
  fd: FD,
  fdfind: FD,
  watch: { runs: "script", valued: "-n --interval -q --equexit" },
  ssh: { runs: "script", skips: 1, valued: "-B -b -c -D -E -e -F -I -i -J -L -l -m -O -o -P -p -Q -R -S -W -w" },
  sshpass: { runs: "command", valued: "-p -f -d -P" },
  eval: { runs: "script" },
  exec: { runs: "command", valued: "-a" },
  command: { runs: "command", inertWith: "-v -V" },
  stdbuf: { runs: "command", valued: "-i --input -o --output -e --error" },
  chroot: { runs: "command", skips: 1, valued: "--userspec --groups -u -g -G" },
  flock: {
    runs: "command",
    skips: 1,
    valued: "-w --wait --timeout -E --conflict-exit-code",
    scriptOptions: "-c --command",
  },
  script: { scriptOptions: "-c --command" },
  strace: { runs: "command", valued: "-a -b -e -E -I -o -O -p -P -s -S -u -U -X" },
  ltrace: { runs: "command", valued: "-a -A -e -F -l -n -o -p -s -u -x" },
  nsenter: { runs: "command", valued: "-t --target -S --setuid -G --setgid" },
  unshare: { runs: "command", valued: "-R --root -w --wd -S --setuid -G --setgid" },
  "systemd-run": { runs: "command", valued: "-u --unit -p --property -E --setenv -M --machine -H --host --uid --gid" },
  caffeinate: { runs: "command", valued: "-t -w" },
  builtin: PLAIN,
  busybox: PLAIN,
  fakeroot: PLAIN,
  nohup: PLAIN,
  setsid: PLAIN,
  unbuffer: PLAIN,
  valgrind: PLAIN,
  sh: SHELL,
  ash: SHELL,
  bash: SHELL,
  csh: SHELL,
  dash: SHELL,
  ksh: SHELL,
  tcsh: SHELL,
  zsh: SHELL,
  fish: { scriptOptions: "-c --command" },
  docker: CONTAINER_TOOL,
  "docker exec": CONTAINER_EXEC,
  "docker run": CONTAINER_RUN,
  "docker container": {},
  "docker container exec": CONTAINER_EXEC,
  "docker container run": CONTAINER_RUN,
  "docker compose": COMPOSE,
  "docker compose exec": CONTAINER_EXEC,
  "docker compose run": CONTAINER_RUN,
  "docker-compose": COMPOSE,
  "docker-compose exec": CONTAINER_EXEC,
  "docker-compose run": CONTAINER_RUN,
  podman: CONTAINER_TOOL,
  "podman exec": CONTAINER_EXEC,
  "podman run": CONTAINER_RUN,
  kubectl: { valued: "-n --namespace --context --kubeconfig" },
  "kubectl exec": { runs: "command", skips: 1, valued: "-c --container -n --namespace --context --kubeconfig" },
  "kubectl run": AFTER_DASHES,
  "kubectl debug": AFTER_DASHES,
  python: PYTHON,
  py: PYTHON,
  npx: NPX,
  pnpx: NPX,
  bunx: NPX,
  "npm exec": NPX,
  "npm x": NPX,
  "bun x": NPX,
  pnpm: { valued: PNPM },
  "pnpm exec": { ...RUNNER, valued: PNPM },
  "pnpm dlx": { ...RUNNER, valued: "--package --allow-build" },
  "yarn exec": RUNNER,
  "yarn dlx": { ...RUNNER, valued: "-p --package" },
  uv: { valued: "--project --directory" },
  "uv run": { ...UV_RUN, ownFiles: /\.pyw?$/ },
  "uv tool": {},
  "uv tool run": UV_RUN,
  uvx: UV_RUN,
  "pipx run": { ...RUNNER, valued: "--spec --python --pip-args --index-url" },
  "poetry run": RUNNER,
  "pipenv run": RUNNER,
  "pdm run": { ...RUNNER, valued: "-p --project --venv" },
  "hatch run": RUNNER,
  "rye run": RUNNER,
  "pixi run": { ...RUNNER, valued: "-e --environment --manifest-path" },
  "conda run": CONDA_RUN,
  "mamba run": CONDA_RUN,
  "micromamba run": CONDA_RUN,
  "bundle exec": { ...RUNNER, valued: "--gemfile" },
  "composer exec": RUNNER,
  "pyenv exec": RUNNER,
  "rbenv exec": RUNNER,
  "asdf exec": RUNNER,
  "mise exec": AFTER_DASHES,
  "mise x": AFTER_DASHES,
  "rustup run": { ...RUNNER, skips: 1 },
  "direnv exec": { ...RUNNER, skips: 1 },
  "nix-shell": { provides: true, scriptOptions: "--run --command" },
  "aws-vault exec": AFTER_DASHES,
  "doppler run": AFTER_DASHES,
  "op run": AFTER_DASHES,
  dotenv: AFTER_DASHES,
  "dotenvx run": AFTER_DASHES,
  "cross-env": { ...RUNNER, takesAssignments: true },
  "xvfb-run": { runs: "command", valued: "-e -f -n --server-num -p -s --server-args -w" },
};

/** For a program, or a subcommand such as `["docker", "exec"]`. */
export function findWrapper(words: readonly string[]): Wrapper | undefined {
  const key = words.join(" ").replace(/^python[\d.]+$/, "python");
  return Object.hasOwn(WRAPPERS, key) ? WRAPPERS[key] : undefined;
}

/** Whether one of the space-separated lists holds `word`. */
export function isListed(list: string | undefined, word: string): boolean {
  return list?.split(" ").includes(word) ?? false;
}
