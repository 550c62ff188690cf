/** What a web page or a word processor does to a command. Each is replaced only outside straight quotes. */
const PASTED: readonly [pattern: RegExp, plain: string][] = [
  [/^\s*[$%❯]\s+(?=\S)/g, ""],
  [/[\u00a0\u202f]/g, " "],
  [/[\u200b\ufeff]/g, ""],
  [/(?<=\s)(?:[–—−]-|-[–—−]|[–—−]{2})(?=\w)/g, "--"],
  // A few letters are a cluster, as in `–xzvf`. A word is a long option.
  [/(?<=\s)[–—−](?=(?:name|type|size|[am]time|iname|exec|maxdepth|delete)\b)/g, "-"],
  [/(?<=\s)(?:—(?=\w{3})|[–−](?=[\w-]{5}|(?:help|save|all|user|hard|soft)\b))/g, "--"],
  [/(?<=\s)[–—−](?=\w)/g, "-"],
  // What the curly quotes held must not start to expand.
  [/[“„]([^“”$`\\]*)[”“]/g, '"$1"'],
  [/‘([^‘’]*)’/g, "'$1'"],
];

export function unpasted(line: string): string {
  const clean = (text: string, at: number): string =>
    PASTED.slice(Number(at > 0)).reduce((result, [pattern, plain]) => result.replace(pattern, plain), text);
  const pieces = line.split(/('[^']*'|"(?:\\.|[^"\\])*")/);
  return pieces.map((text, at) => (at % 2 === 1 ? text : clean(text, at))).join("");
}
