import type { Cents } from '@acme/money';
import { Discount } from './discount';

export class Percentage extends Discount {
  constructor(private readonly percent: number) {
    super();
  }

  apply(price: Cents): Cents {
    return Math.round(price * (1 - this.percent / 100));
  }
}
