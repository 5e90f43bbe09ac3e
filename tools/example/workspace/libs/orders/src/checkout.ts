import { type Customer, isNew } from '@acme/customers';
import type { Cents } from '@acme/money';
import { welcomeDiscount } from '@acme/pricing';
import { type Order, totalOf } from './order';

export function amountDue(order: Order, customer: Customer): Cents {
  return isNew(customer) ? welcomeDiscount().apply(totalOf(order)) : totalOf(order);
}
