import type * as Bash from "unbash";
import { forEachChild, parse } from "unbash";
import { CONDITIONS, MEANINGS, WORD_ROLES } from "./meanings.ts";
import { describeRedirect } from "./redirects.ts";
import type { Call, Piece, Syntax, Token, Word } from "./syntax.ts";

const MAX_DEPTH = 200;
const MAX_OPEN_SUBSTITUTIONS = 64;
const MAX_PIPED_FROM = 64;
const TOO_DEEP = "the line is nested too deeply";
const SIGNS = /#.*|;;&|;;|;&|&&|\|\||\|&|\(\s*\)|[;&|()]|[^\s;&|()]+/g;
const PLAIN_PARTS = new Set(["Literal", "SingleQuoted", "AnsiCQuoted"]);

function token(kind: Token["kind"], text: string, description = "", inner: readonly Piece[] = []): Token {
  return { kind, text, description, inner };
}

function childrenOf(node: Bash.SyntaxNode): Bash.SyntaxNode[] {
  const children: Bash.SyntaxNode[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

function expands(part: Bash.WordPart): boolean {
  const isQuotes = part.type === "DoubleQuoted" || part.type === "LocaleString";
  return isQuotes ? part.parts.some(expands) : !PLAIN_PARTS.has(part.type);
}

function signToken(text: string, within: string): Token {
  if (text.startsWith("#")) return token("operator", text, MEANINGS.get("#"));
  const sign = text.replace(/\s/g, "");
  const meaning =
    within.startsWith("Test") && Object.hasOwn(CONDITIONS, sign)
      ? `True if ${CONDITIONS[sign]}.`
      : (MEANINGS.get(`${within} ${sign}`) ?? MEANINGS.get(sign));
  if (meaning === undefined) return token("argument", text, "The shell cannot read this here.");
  return token(/^([a-z]+|\[\[|\]\]|[{}])$/.test(text) ? "keyword" : "operator", text, meaning);
}

/**
 * Flattens one script. The tree has no nodes for keywords, separators or comments, so they are read from the text
 * between the nodes. That also keeps whatever the parser skipped after an error.
 */
class ScriptReader {
  readonly pieces: Piece[] = [];
  private readonly source: string;
  private readonly errors: Set<string>;
  private readonly hereDocuments: { pos: number; end: number }[] = [];
  private cursor: number;

  constructor(source: string, start: number, errors: Set<string>) {
    this.source = source;
    this.cursor = start;
    this.errors = errors;
  }

  script(script: Bash.ParsedScript, end: number, depth: number): void {
    for (const { message } of script.errors ?? []) this.errors.add(message);
    for (const statement of script.commands) this.child(statement, script, [], depth);
    this.signsUpTo(end, script.type);
  }

  private signsUpTo(end: number, within: string): void {
    while (this.cursor < end) {
      const body = this.hereDocuments[0];
      const stop = Math.max(this.cursor, Math.min(end, body?.pos ?? end));
      const gap = this.source.slice(this.cursor, stop);
      for (const text of gap.match(SIGNS) ?? []) {
        if (text !== "\\") this.pieces.push(signToken(text.replace(/^([^#].*)\\$/, "$1"), within));
      }
      this.cursor = stop;
      if (body && stop < end) this.cursor = Math.max(stop, this.hereDocuments.shift()?.end ?? stop);
    }
  }

  private child(node: Bash.SyntaxNode, parent: Bash.SyntaxNode, fedBy: readonly Call[], depth: number): void {
    if (node.end <= node.pos) return;
    this.signsUpTo(node.pos, parent.type);
    if (depth > MAX_DEPTH) this.errors.add(TOO_DEEP);
    else this.node(node, parent, fedBy, depth + 1);
    this.cursor = Math.max(this.cursor, node.end);
  }

  private node(node: Bash.SyntaxNode, parent: Bash.SyntaxNode, fedBy: readonly Call[], depth: number): void {
    switch (node.type) {
      case "Command":
        this.pieces.push(this.call(node, fedBy, depth));
        return;
      case "Redirect":
      case "HereString":
      case "HereDoc":
        this.pieces.push(this.redirect(node, depth));
        return;
      case "Word": {
        const role = WORD_ROLES["name" in parent && parent.name === node ? `${parent.type} name` : parent.type];
        this.pieces.push(token("argument", node.text, role, this.substitutions(node, depth)));
        return;
      }
      case "ArithmeticCommand":
        this.arithmetic(node, node.end, depth);
        return;
      case "ArithmeticFor": {
        const head = this.source.slice(node.pos, node.body.pos);
        this.signsUpTo(node.pos + head.indexOf("(("), node.type);
        this.arithmetic(node, node.pos + head.lastIndexOf("))") + 2, depth);
        this.child(node.body, node, fedBy, depth);
        break;
      }
      case "Pipeline":
        this.pipeline(node, fedBy, depth);
        break;
      default:
        for (const child of childrenOf(node)) this.child(child, node, fedBy, depth);
    }
    this.signsUpTo(node.end, node.type);
  }

  private pipeline(node: Bash.Pipeline, fedBy: readonly Call[], depth: number): void {
    let earlier = fedBy;
    for (const stage of [...node.prefixes, ...node.commands]) {
      const start = this.pieces.length;
      this.child(stage, node, earlier, depth);
      const calls = this.pieces.slice(start).filter((piece) => piece.kind === "call");
      earlier = [...earlier, ...calls].slice(-MAX_PIPED_FROM);
    }
  }

  private arithmetic(node: Bash.ArithmeticCommand | Bash.ArithmeticFor, end: number, depth: number): void {
    const inner = childrenOf(node).flatMap((child) =>
      child.type === "CompoundList" ? [] : this.substitutions(child, depth),
    );
    this.pieces.push(token("operator", this.source.slice(this.cursor, end), MEANINGS.get(`${node.type} ((`), inner));
    this.cursor = Math.max(this.cursor, end);
  }

  private call(node: Bash.Command, pipedFrom: readonly Call[], depth: number): Call {
    const items = [...node.prefix, ...(node.name ? [node.name] : []), ...node.suffix].map((item) => {
      if (item.type === "Word") return this.word(item, depth);
      if (item.type !== "Assignment") return this.redirect(item, depth);
      const isTemporary = node.name !== undefined && item.pos < node.name.pos;
      const what = `the ${item.value.type === "ArrayValue" ? "array" : "variable"} ${item.name}`;
      const description = `${item.append ? "Add to" : "Set"} ${what}${isTemporary ? " for this command only" : ""}.`;
      return token("assignment", item.text, description, this.substitutions(item, depth));
    });
    return { kind: "call", items, pipedFrom };
  }

  private word(node: Bash.Word, depth: number): Word {
    const isExpanded = node.text.startsWith("~") || (node.parts?.some(expands) ?? false);
    return { text: node.text, value: node.value, isExpanded, inner: this.substitutions(node, depth) };
  }

  private redirect(node: Bash.Redirection, depth: number): Token {
    const { operator } = node;
    const described = token("redirect", this.source.slice(node.pos, node.end), describeRedirect(node));
    if (node.type === "HereDoc") {
      const end = node.closing?.end ?? node.body.end;
      if (end > node.body.pos) this.hereDocuments.push({ pos: node.body.pos, end });
      return { ...described, redirect: { operator }, inner: this.substitutions(node.body, depth) };
    }
    if (!node.target) return { ...described, redirect: { operator } };
    const target = this.word(node.target, depth);
    return { ...described, redirect: { operator, target }, inner: target.inner };
  }

  private substitutions(node: Bash.SyntaxNode, depth: number): Piece[] {
    if (depth > MAX_DEPTH) {
      this.errors.add(TOO_DEEP);
      return [];
    }
    if ("script" in node) return node.script ? this.substitution(node, node.script, depth + 1) : [];
    const inner = childrenOf(node).flatMap((child) => this.substitutions(child, depth + 1));
    return node.type === "ArithmeticExpansion" ? [token("operator", node.text, MEANINGS.get("$(("), inner)] : inner;
  }

  private substitution({ text }: { text: string }, script: Bash.ParsedScript, depth: number): Piece[] {
    const open = /^(`|\$\{\|?|.\()/.exec(text)?.[0] ?? "$(";
    const close = open === "`" ? "`" : open.includes("{") ? "}" : ")";
    const reader = new ScriptReader(script.source ?? this.source, script.pos, this.errors);
    reader.script(script, script.end, depth);
    return [
      token("operator", open, MEANINGS.get(open) ?? MEANINGS.get("$(")),
      ...reader.pieces,
      ...(text.length > open.length && text.endsWith(close) ? [token("operator", close, MEANINGS.get("$( )"))] : []),
    ];
  }
}

/**
 * The line up to where it nests too deeply. The parser's time grows with the cube of the substitutions in a
 * here-document's name, so each that may be one counts for good: a quoted `)` must not seem to close it.
 */
function shallowPart(line: string): string {
  let [open, afterHereDocuments, previous] = [0, 0, ""];
  for (const { 0: sign, index } of line.matchAll(/<<+|[$<>]\(|\)/g)) {
    if (sign === ")") {
      open = Math.max(0, open - 1);
      continue;
    }
    if (sign.endsWith("(")) open++;
    if (sign.endsWith("(") && previous === "<<") afterHereDocuments++;
    if (Math.max(open, afterHereDocuments) > MAX_OPEN_SUBSTITUTIONS) return line.slice(0, index);
    previous = sign;
  }
  return line;
}

/** Reads a Bash command line without running any of it. A faulty line gives errors and a best reading. */
export function parseLine(line: string): Syntax {
  const source = shallowPart(line);
  const errors = new Set(source === line ? [] : [TOO_DEEP]);
  const reader = new ScriptReader(source, 0, errors);
  try {
    reader.script(parse(source), source.length, 0);
  } catch (error) {
    errors.add(error instanceof RangeError ? TOO_DEEP : "the line cannot be read as shell syntax");
  }
  return { pieces: reader.pieces, errors: [...errors] };
}
