export interface Customer {
  name: string;
  visits: number;
}

export function isNew(customer: Customer): boolean {
  return customer.visits <= 1;
}
