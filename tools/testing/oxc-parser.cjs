// The parser's ES modules as one, since Jest maps them all to this file.
const PARTS = ['/src-js/generated/constants', '/src-js/generated/visit/keys', '/src-js/bindings', ''];

module.exports = Object.assign({}, ...PARTS.map((part) => globalThis.requireOutsideJest(`oxc-parser${part}`)));
