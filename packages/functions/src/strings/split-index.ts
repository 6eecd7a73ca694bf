/** The part that was found last. A query that takes several parts of one text goes on from there. */
const latest = { text: '', separator: '', index: 0, end: -1 };
/** A longer text is not kept alive for that. */
const LONGEST_REMEMBERED = 4096;

export function splitIndex(text: string, given: string | number, index: number): string | null {
  if (text === '' || index < 0) return null;
  const separator = typeof given === 'string' ? given : String.fromCharCode(given);
  if (separator === '') return text.split(/\s/)[index] ?? null;
  const goesOn = index > latest.index && separator === latest.separator && text === latest.text;
  if (goesOn && latest.end < 0) return null;
  let start = goesOn ? latest.end + separator.length : 0;
  for (let skipped = goesOn ? latest.index + 1 : 0; skipped < index; skipped++) {
    const found = text.indexOf(separator, start);
    if (found < 0) return null;
    start = found + separator.length;
  }
  const end = text.indexOf(separator, start);
  if (text.length <= LONGEST_REMEMBERED) {
    latest.text = text;
    latest.separator = separator;
    latest.index = index;
    latest.end = end;
  }
  return end < 0 ? text.slice(start) : text.slice(start, end);
}
