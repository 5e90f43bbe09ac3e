module.exports = globalThis.requireOutsideJest('oxc-parser');
