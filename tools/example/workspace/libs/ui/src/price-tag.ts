import { type Cents, formatMoney } from '@acme/money';
import { withTax } from '@acme/pricing';

export function priceTag(net: Cents): string {
  return `<span class="price">${formatMoney(withTax(net))}</span>`;
}
