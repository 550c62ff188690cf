// The English that the search knows. It applies alike to the cookbook and to a question.

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);
const groupsOf = (text: string): string[][] => text.split(/[,\n]/).map(wordsOf);

export const STOP_WORDS: ReadonlySet<string> = new Set(
  wordsOf(`
  a an the this that these those it its i me we you your they them their there here some any s t m ve ll d re
  is are am was were be been being do does did doing done have has had having can could should would will might must
  and or but if so then than as of for to at by in on into onto from with about via through within inside using
  how what whats which please just really actually quickly easily simply also way want need like able possible
  command terminal cli linux unix ubuntu debian macos mac osx something thing stuff specific certain particular given
  named called whether my our`),
);

/** Several words that mean one. */
export const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/\b(?:from|on|in|via|using|at|with) (?:the |a )?(?:command[ -]line|terminal|cli)\b/g, ""],
  [/\b(?:get(?:ting)? rid of|throw (?:away|out))\b/g, "delete"],
  [/\b(?:how many|number of)\b/g, "count"],
  [/\bhow (?:big|large)\b/g, "size"],
  [/\b(?:look(?:ing)? for|search(?:ing)? for|look up)\b/g, "search"],
  [/\b(?:(?:find|figure|work) out|look at|tell me|print out)\b/g, "show"],
  [/\b(?:turn|switch) off\b/g, "disable off"],
  [/\b(?:turn|switch) on\b/g, "enable"],
  [/\b(?:take back|roll back)\b/g, "undo"],
  [/\b(?:most recent|most recently)\b/g, "latest"],
  [/\b(?:symbolic|soft|sym) ?links?\b/g, "symlink"],
  [/\b(?:environment|env) var(?:iable)?s?\b/g, "environment variable"],
  [/\b(?:tar\.gz|tgz|tarballs?)\b/g, "tar gz"],
  [/\bsub-?(?:folders?|director(?:y|ies)|dirs?)\b/g, "subfolder"],
  [/\b(upper|lower)[ -]case/g, "$1case"],
  [/\b(file|host|user) name/g, "$1name"],
  [/\b(shut|back|set|log|time|white|check)[ -](down|up|out|zone|stamp|space|sum)\b/g, "$1$2"],
  [/\bwi-fi\b/g, "wifi"],
  [/\boperating system\b/g, "os"],
  [/\bhard (?:drive|disk)/g, "disk"],
  [/\b(?:case[ -]insensitive(?:ly)?|regardless of case)\b/g, "ignore case"],
  [/\b(?:cannot|\w+n't|dont|doesnt|isnt)\b/g, "not"],
];

/** Each word is read as the first of its group. */
export const SAME = groupsOf(`
  folder directory dir, delete remove erase, show see view display print know, big large huge, biggest largest
  image picture photo pic, repository repo, computer machine pc laptop, memory ram, cpu processor, jpg jpeg, yaml yml
  duplicate dupe duplicated, config configuration, variable var, argument arg parameter, program app application
  recursive recursively, all every everything, run ran running, kubernetes k8s, postgres postgresql, database db
  character char, info information, permission perms, whole entire, multiple several many, begin beginning
  keep preserve retain
  old older, new newer, compare comparison, regex regexp, certificate cert, color colour, video movie, website site`);

/** Each word may stand for the others of its group, and counts for less when it does. */
export const SIMILAR = groupsOf(`
  show list get check find read, find search locate where grep, create make new generate add, change set modify edit update
  delete drop strip clear discard wipe purge clean uninstall trim, kill stop terminate end quit close cancel abort
  undo revert restore reset recover rollback discard, extract unpack unzip decompress untar uncompress open
  compress zip archive pack shrink, combine merge join concatenate, replace substitute swap change, convert turn transform change
  run execute start launch, copy duplicate clone transfer, upload send transfer push copy, download fetch save pull
  rename move, compare diff difference differ, size big space usage room, biggest big, disk drive storage partition filesystem
  last latest recent newest previous, last end bottom, first top begin start, empty blank, text string word pattern phrase
  line row, column field, process program task job, computer system server host, remote server ssh, program package software tool
  contain match include mention, exclude ignore skip except without, sort order, reverse backwards flip, count total sum
  modify change edit touch, follow watch monitor live tail, restart reboot reload, update upgrade, duplicate repeated unique
  resize scale shrink smaller reduce, cut trim crop split, audio sound music mp3, url website link page web, current now today
  permission access rights mode, owner ownership own, checksum hash sha256 md5, schedule cron periodically, service daemon
  user account username, root admin sudo superuser administrator, loop iterate each, all each, time date timestamp
  test check verify validate, subfolder recursive folder, free available left remaining, use occupy listen hog consume take
  public external, local private internal, append add end, insert add prepend, write save redirect, switch checkout change go
  pretty format indent beautify, secret password, wait sleep pause delay, os distro distribution, shell bash script
  one single, another other different, name filename, number numeric digit integer, error stderr, output stdout result
  connect login ssh, network internet connection, history log, hidden dotfile, executable runnable, whitespace space`);

/** Words that ask for something to be lost or altered. */
export const CHANGING = wordsOf(`
  delete drop strip clear discard wipe purge clean cleanup uninstall kill stop terminate quit close cancel abort undo
  revert restore reset rollback overwrite replace truncate shred prune destroy reboot restart shutdown force rename move
  rm nuke flush reclaim squash amend rebase back`);

/** A question that opens with one of these, and has none of the words above, only wants to look. */
export const LOOKING = wordsOf(`
  show list get check find search locate read count compare size test verify inspect monitor watch where who when why
  tell determine identify measure preview`);

/** A recipe answers a question that names one of these only if it names it too. */
export const SUBJECTS = wordsOf(`
  python javascript typescript js java ruby php rust golang kotlin swift perl cpp csharp sql css html react vue angular
  django flask pandas numpy jquery excel photoshop outlook gmail iphone android facebook instagram whatsapp chrome
  firefox powershell vscode latex matlab docker kubernetes tmux vim npm`);
