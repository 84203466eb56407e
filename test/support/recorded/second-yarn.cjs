// Where a plan has a question for Yarn, the plugin starts the program that it runs in, with itself as
// a plugin. In a test's process it starts this file, which runs the real Yarn with the built plugin.
const { join } = require('node:path');

process.env.YARN_PLUGINS = join(__dirname, '../../../dist/yarn-plugin.cjs');
process.argv[1] = process.env.TEST_YARN;
require(process.env.TEST_YARN);
