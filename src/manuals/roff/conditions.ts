const MAX_TOKENS = 200;
const OPERATORS: Readonly<Record<string, (left: number, right: number) => number | boolean>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => right && Math.trunc(left / right),
  "%": (left, right) => right && left % right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
  "=": (left, right) => left === right,
  "==": (left, right) => left === right,
  "&": (left, right) => left > 0 && right > 0,
  ":": (left, right) => left > 0 || right > 0,
};

/** Roff arithmetic runs left to right, with no precedence. Units are ignored. */
export function evaluate(expression: string): number {
  const tokens = (expression.match(/\d*\.?\d+|[<>=]=|[-+*/%<>=&:()]/g) ?? []).slice(0, MAX_TOKENS);
  function operand(): number {
    const token = tokens.shift();
    if (token === "(") return sequence();
    if (token === "-") return -operand();
    return token === "+" ? operand() : Number(token) || 0;
  }
  function sequence(): number {
    let value = operand();
    for (let token = tokens.shift(); token && token !== ")"; token = tokens.shift()) {
      value = Number(OPERATORS[token]?.(value, operand()) ?? value);
    }
    return value;
  }
  return sequence();
}

interface Condition {
  readonly holds: boolean;
  readonly body: string;
}

/** Decides the condition at the start of `text` as a formatter for terminals would. */
export function readCondition(text: string, isDefined: (name: string) => boolean): Condition {
  const isNegated = text.startsWith("!");
  const rest = isNegated ? text.slice(1) : text;
  const result = (holds: boolean, length: number): Condition => ({
    holds: holds !== isNegated,
    body: rest.slice(length).trimStart(),
  });
  if (/^[ntoev]/.test(rest)) return result(/^[no]/.test(rest), 1);
  const query = /^([cdrmFS]) *((?:\\[^{]|[^\s\\])+)/.exec(rest);
  if (query) return result(query[1] === "c" || isDefined(query[2] ?? ""), query[0].length);
  if (/^[^\d(+\-.\\|\s]/.test(rest)) {
    const [, left = "", right = ""] = rest.split(rest.charAt(0), 3);
    return result(left === right, left.length + right.length + 3);
  }
  const expression = /^(?:\\w'[^']{0,200}'|\\[^{]|[^\s\\])*/.exec(rest)?.[0] ?? "";
  const measured = expression.replace(/\\w(.)(.{0,200}?)\1/g, (_, __, inner: string) => String(inner.length));
  return result(evaluate(measured) > 0, expression.length);
}
