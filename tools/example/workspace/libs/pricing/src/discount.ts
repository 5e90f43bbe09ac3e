import type { Cents } from '@acme/money';
import { Percentage } from './percentage';

export abstract class Discount {
  abstract apply(price: Cents): Cents;
}

export function welcomeDiscount(): Discount {
  return new Percentage(10);
}
