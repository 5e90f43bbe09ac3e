const { TestEnvironment } = require('jest-environment-node');

/** oxc-parser is an ES module, which Node can `require` and Jest's own loader cannot. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.requireOutsideJest = require;
  }
};
