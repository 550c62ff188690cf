const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

function roman(number: number): string {
  const [letters, value] = ROMAN.find(([, least]) => number >= least) ?? ["", 0];
  return value ? letters + roman(number - value) : "";
}

/** A list item's number, in the style of `sample`: a, A, i, I, or else 1. */
export function numeral(number: number, sample: string | undefined): string {
  if (!sample || !/^[ai]$/i.test(sample) || number < 1 || number > 3999) return String(number);
  const text = /a/i.test(sample)
    ? String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26))
    : roman(number);
  return /[AI]/.test(sample) ? text.toUpperCase() : text;
}
