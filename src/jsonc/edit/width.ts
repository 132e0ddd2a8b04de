const NOT_PLAIN_ASCII = /[^ -~]/;

/** A flag, a keycap, or pictures with their modifiers, joined into one. */
const EMOJI =
  /\p{RI}\p{RI}|[#*\d]\uFE0F?\u20E3|\p{ExtPict}[\uFE0F\p{EMod}]?(?:\u200D\p{ExtPict}[\uFE0F\p{EMod}]?){0,9}/gu;
const NARROW_EMOJI = /^\P{EPres}$/u;
const ZERO_WIDTH = /[\p{Cc}\p{Mn}\p{Me}]/u;

/** The East Asian wide and full-width blocks, which regular expressions have no property for. */
const WIDE_RANGES: readonly (readonly [number, number])[] = [
  [0x1100, 0x115f],
  [0x2e80, 0x303e],
  [0x3041, 0xa4c6],
  [0xa960, 0xa97c],
  [0xac00, 0xd7a3],
  [0xf900, 0xfaff],
  [0xfe10, 0xfe19],
  [0xfe30, 0xfe6b],
  [0xff01, 0xff60],
  [0xffe0, 0xffe6],
  [0x16fe0, 0x1b2fb],
  [0x1f200, 0x1f265],
  [0x20000, 0x3fffd],
];

/** The columns that Prettier counts for a text on one line. */
export function textWidth(text: string): number {
  if (!NOT_PLAIN_ASCII.test(text)) return text.length;
  let width = 0;
  for (const char of text.replace(EMOJI, (emoji) => (NARROW_EMOJI.test(emoji) ? '.' : '..'))) {
    if (ZERO_WIDTH.test(char)) continue;
    const code = char.codePointAt(0) ?? 0;
    width += WIDE_RANGES.some(([first, last]) => first <= code && code <= last) ? 2 : 1;
  }
  return width;
}

export function indentWidth(indent: string, tabWidth: number): number {
  let width = 0;
  for (const char of indent) width += char === '\t' ? tabWidth : char === ' ' ? 1 : 0;
  return width;
}
