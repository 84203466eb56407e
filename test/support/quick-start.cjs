// Node loads this before anything else in an end-to-end test. A manager that is written in
// JavaScript spends much of a short run on compiling itself, so this keeps V8's compiled code from
// one run to the next. Node 22 can do that by itself, and Node 20 cannot. The product's files load
// as usual.
const { isAscii } = require('node:buffer');
const fs = require('node:fs');
const Module = require('node:module');
const { dirname, join, sep } = require('node:path');
const { Script, constants } = require('node:vm');

const CACHE = join(__dirname, '../../sandbox-projects/managers/node_modules/.cache');
const BUNDLE_SIZE = 1_000_000;

function readIfThere(file) {
  return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
}

/** V8 trusts what it is given, so another process must never see half a file. */
function store(file, script) {
  fs.mkdirSync(CACHE, { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, script.createCachedData());
  fs.renameSync(`${file}.${process.pid}`, file);
}

function cacheCodeBelow(folder) {
  const loadAsUsual = Module._extensions['.js'];
  Module._extensions['.js'] = (module, filename) => {
    if (!filename.startsWith(folder + sep)) return loadAsUsual(module, filename);
    const bytes = fs.readFileSync(filename);
    // `import()` in a Script prints a warning. The bundles reach theirs only for a pnpmfile.mjs.
    if (bytes.length < BUNDLE_SIZE && bytes.includes('import('))
      return loadAsUsual(module, filename);

    const { ino, mtimeMs } = fs.statSync(filename);
    const file = join(CACHE, `${process.version}-${ino}-${mtimeMs}`);
    const cachedData = readIfThere(file);
    const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8').replace(/^#!.*/, '');
    const script = new Script(Module.wrap(source), {
      filename,
      cachedData,
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    });
    // Only the functions that have run are kept, and an install runs the most.
    if ((!cachedData || script.cachedDataRejected) && process.argv.includes('install'))
      process.once('exit', () => store(file, script));
    const { exports } = module;
    const words = [exports, Module.createRequire(filename), module, filename, dirname(filename)];
    script.runInThisContext().apply(exports, words);
  };
}

const entry = fs.existsSync(process.argv[1] ?? '') ? fs.realpathSync(process.argv[1]) : '';
if (/bin[\\/](yarn\.js|pnpm\.cjs|npm-cli\.js)$/.test(entry) && !Module.enableCompileCache) {
  // The run is over before optimised code pays off, and the other core has a test of its own.
  require('node:v8').setFlagsFromString('--no-opt --no-parallel-scavenge');
  cacheCodeBelow(dirname(dirname(entry)));
}
