/** How strongly `user` should lie above `used`. */
export type Pull = (user: string, used: string) => number;

/**
 * Orders layers, lowest first, so that as little pull as possible points upward. Where the pulls form
 * no cycle, none does. Ties keep the order given.
 */
export function orderLayers(names: readonly string[], pull: Pull): string[] {
  const [order, left] = [[] as string[], new Set(names)];
  while (left.size > 0) {
    const costs = [...left].map((name) =>
      [...left].reduce((sum, other) => sum + (other === name ? 0 : pull(name, other)), 0),
    );
    const lowest = [...left][costs.indexOf(Math.min(...costs))]!;
    order.push(lowest);
    left.delete(lowest);
  }
  while (improve(order, pull));
  return order;
}

/** Moves one layer to a better place, if one has any. */
function improve(order: string[], pull: Pull): boolean {
  for (const [from, name] of order.entries()) {
    for (const direction of [1, -1]) {
      let gain = 0;
      for (let to = from + direction; to >= 0 && to < order.length; to += direction) {
        gain += direction * (pull(name, order[to]!) - pull(order[to]!, name));
        if (gain <= 0) continue;
        order.splice(to, 0, ...order.splice(from, 1));
        return true;
      }
    }
  }
  return false;
}
