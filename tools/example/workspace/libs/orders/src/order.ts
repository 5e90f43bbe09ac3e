import type { Cents } from '@acme/money';

export interface Order {
  lines: { price: Cents; quantity: number }[];
}

export function totalOf({ lines }: Order): Cents {
  return lines.reduce((sum, { price, quantity }) => sum + price * quantity, 0);
}
