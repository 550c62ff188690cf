/** A word of a question, without the punctuation around it. */
export interface SentenceWord {
  readonly text: string;
  /** It was between backticks. It may then be a whole command line. */
  readonly isCode: boolean;
  /** Punctuation or a shell operator follows, so a command line cannot go on past it. */
  endsClause: boolean;
}

const FENCE = /```(?:\w*\n)?([\s\S]*?)```/g;
const TOKEN = /`([^`]+)`|(?:(?<!\w)"[^"]*"|(?<!\w)'[^']*'(?!\w)|[^\s`|])+|[|\n]/g;
const SEPARATOR = /^(?:[|\n]|&&?|;)$/;
/** A quotation that holds an option, as opposed to a quoted argument. */
const QUOTED_COMMAND = /(?<=^|\s)(?<!(?:^|\s)-\S+ )(["'])((?:[a-z][^"'\n]* )?--?\w[^"'\n]*|tar \w+|ps \w+)\1(?!\w)/g;

export function straightenQuotes(text: string): string {
  return text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
}

export function splitSentence(question: string): SentenceWord[] {
  const text = straightenQuotes(question).replace(FENCE, "`$1`");
  const words: SentenceWord[] = [];
  for (const [token, code] of (text.includes("`") ? text : text.replace(QUOTED_COMMAND, "`$2`")).matchAll(TOKEN)) {
    const last = words.at(-1);
    // Dots alone are a folder, and \; ends a command of find.
    const bare = /^(?:\.+|\\;|-\?)$/.test(token) && !last?.isCode ? token : token.replace(/(?:'s)?[.,:;!?)]*$/, "");
    if (code) {
      words.push({ text: code.trim(), isCode: true, endsClause: /\s/.test(code.trim()) });
    } else if (SEPARATOR.test(token) || !bare) {
      if (last) last.endsClause = true;
    } else {
      // "-a/-r" names two options.
      const alternatives = /^--?\w[\w-]*(?:\/--?\w[\w-]*)+$/.test(bare) ? bare.split("/") : [bare];
      for (const word of alternatives) {
        words.push({ text: word.replace(/^\$?\(/, ""), isCode: false, endsClause: bare !== token });
      }
    }
  }
  return words;
}
