import type { Customer } from '@acme/customers';
import { amountDue, type Order } from '@acme/orders';
import { button, priceTag } from '@acme/ui';
import { header } from 'shop/Header';

export function cartPage(order: Order, customer: Customer): string {
  return header('Your cart') + priceTag(amountDue(order, customer)) + button('Pay');
}
