import { plural } from '@nx-strata/model';
import { createColors } from 'picocolors';
import { hopText } from '../text/chain';
import { printable } from '../text/printable';
import type { Explanation } from './explain';

export { explain, type Explanation } from './explain';

export const WHY_FORMATS: Record<
  string,
  (explanation: Explanation, options: { color: boolean; verbose?: boolean }) => string
> = {
  text({ from, to, chains, truncated }, { color, verbose }) {
    const colors = createColors(color);
    const [subject, object] = [colors.bold(printable(from)), colors.bold(printable(to))];
    if (!chains[0]) return `${subject} does not depend on ${object}.\n`;
    const distance = chains[0].length === 1 ? 'directly' : `in ${plural(chains[0].length, 'step')}`;
    const blocks = chains.map((chain) => chain.map((hop) => `  ${hopText(hop, colors)}`).join('\n'));
    const more = `There are more chains as short.${verbose ? '' : ' Pass --verbose to see up to 100.'}`;
    const body = blocks.join(chains[0].length === 1 ? '\n' : '\n\n');
    return `${[`${subject} depends on ${object} ${distance}:`, body, ...(truncated ? [colors.dim(more)] : [])].join('\n\n')}\n`;
  },
  json: (explanation) => `${JSON.stringify(explanation, null, 2)}\n`,
};
