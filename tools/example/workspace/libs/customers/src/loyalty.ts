import { type Order, totalOf } from '@acme/orders';

export function pointsFor(order: Order): number {
  return Math.floor(totalOf(order) / 100);
}
