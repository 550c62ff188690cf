const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

const FUNCTION_WORDS = setOf(`
  a an the this that these those it its i me my we you your they them
  is are was were be do does did mean means meaning can could should would will might must not
  and or but vs vs. versus than then if so because instead rather like unlike also
  in on of for to at as by from with without into over about between after before
  what when where why how which who flag flags option options`);

const EVERYDAY_COMMANDS = setOf(`
  accept alias apply banner batch bind black break browse builtin bundle cancel case cat clear code column command
  compare complete compose continue convert copy cut date declare disable display done echo edit enable exit expand
  expect export factor false file find finger fly fold format fortune free from go groups hash help history host
  identify import info install jobs join just last leave less let link local locate lock login look love machine mail
  make man meteor more move next nice note open pass paste play print quota rain read rec rename repeat reset return
  route rush say screen script see select serve service set shift size sleep sort source split spring stream strings
  strip suspend sum talk test time times top touch trap tree true try type units until up users view wait wall watch
  while whois wish write yes`);

/** Whether a word holds a sentence together, and so is not an argument of a command. */
export function isFunctionWord(word: string): boolean {
  return FUNCTION_WORDS.has(word.toLowerCase());
}

/** Whether a name, as in "what is time", more likely has its everyday meaning than that of a command. */
export function isEverydayWord(word: string): boolean {
  return word.length === 1 || EVERYDAY_COMMANDS.has(word.toLowerCase()) || isFunctionWord(word);
}

/** Whether an option as typed could as well be a negative number. */
export function isNegativeNumber(word: string): boolean {
  return /^-\d/.test(word);
}
