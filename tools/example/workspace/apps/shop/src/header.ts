export function header(title: string): string {
  return `<header><h1>Acme: ${title}</h1></header>`;
}
