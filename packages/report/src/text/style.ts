import { createColors } from 'picocolors';
import type { Colors } from 'picocolors/types';

export interface TextStyle {
  colors: Colors;
  verbose: boolean;
  width?: number;
}

/** For text inside another format. */
export const PLAIN: TextStyle = { colors: createColors(false), verbose: false };
