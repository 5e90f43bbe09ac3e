import type { Cents } from '@acme/money';

export function withTax(net: Cents): Cents {
  return Math.round(net * 1.2);
}
