import { closest, distance } from 'fastest-levenshtein';

/** `1 file`, `2,000 files`. */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  // toLocaleString would load ICU data, which costs more than the whole report.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : nouns}`;
}

/** `a, b and c`, or `a, b and 7 more` past the limit. */
export function listOf(items: readonly string[], limit = 6): string {
  const shown = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** ` Did you mean "x"?` for the nearest spelling, or nothing when none is near. */
export function didYouMean(word: string, valid: readonly string[]): string {
  if (valid.length === 0) return '';
  const nearest = valid.find((other) => other.toLowerCase() === word.toLowerCase()) ?? closest(word, valid);
  const isNear = distance(word.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, word.length / 2);
  return isNear && nearest !== word ? ` Did you mean "${nearest}"?` : '';
}
