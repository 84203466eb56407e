// Node loads this before anything else in an end-to-end test. A program that is written in
// JavaScript spends much of a short run on compiling itself, so this keeps V8's compiled code from
// one run to the next. Node 22 can do that by itself, and Node 20 cannot. No V8 flag is set here:
// with one, Node would reject the compiled code of its own modules, which costs more than any saves.
const { isAscii } = require('node:buffer');
const fs = require('node:fs');
const Module = require('node:module');
const { dirname, join, sep } = require('node:path');
const { Script, constants } = require('node:vm');

const MANAGERS_CACHE = join(__dirname, '../../sandbox-projects/managers/node_modules/.cache');
const BUNDLE_SIZE = 1_000_000;

/**
 * The Yarn plugin, and the libraries of the commands. Our other bundles load as usual: the commands
 * use `import()`, which fails in cached code, and the rest compile little.
 */
const OUR_BUNDLES = /[\\/](parsers|registry-client|plugin|yarn-plugin|peer-policy)(\.cjs)?$/;

/** V8 trusts what it is given, so another process must never see half a file. */
function store(file, script) {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, script.createCachedData());
  fs.renameSync(`${file}.${process.pid}`, file);
}

/** Only the functions that have run are kept, so `mayStore` is for a run that calls many. */
function runCached(module, source, file, mayStore) {
  const { exports, filename } = module;
  const cachedData = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  const script = new Script(Module.wrap(source.replace(/^#!.*/, '')), {
    filename,
    cachedData,
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });
  if (mayStore && (!cachedData || script.cachedDataRejected))
    process.once('exit', () => store(file, script));
  const words = [exports, Module.createRequire(filename), module, filename, dirname(filename)];
  script.runInThisContext().apply(exports, words);
}

function cacheManagerIn(folder) {
  const loadAsUsual = Module._extensions['.js'];
  Module._extensions['.js'] = (module, filename) => {
    if (!filename.startsWith(folder + sep)) return loadAsUsual(module, filename);
    const bytes = fs.readFileSync(filename);
    // `import()` in a Script prints a warning. The bundles reach theirs only for a pnpmfile.mjs.
    if (bytes.length < BUNDLE_SIZE && bytes.includes('import('))
      return loadAsUsual(module, filename);

    const { ino, mtimeMs } = fs.statSync(filename);
    const file = join(MANAGERS_CACHE, `${process.version}-${ino}-${mtimeMs}`);
    const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
    runCached(module, source, file, process.argv.includes('install'));
  };
}

/** Each project has its own copies, so a bundle is known by its text. Each command has its own code. */
function cacheOurBundlesIn(folder) {
  const compileAsUsual = Module.prototype._compile;
  Module.prototype._compile = function (source, filename, ...rest) {
    if (!OUR_BUNDLES.test(filename) || !source.startsWith('/*! peer-policy '))
      return compileAsUsual.call(this, source, filename, ...rest);
    const command = process.argv.slice(2).find((word) => word !== 'peers');
    const hash = require('node:crypto').createHash('sha256');
    const digest = hash.update(`${process.version} ${command}`).update(source).digest('hex');
    runCached(this, source, join(folder, digest), true);
  };
}

if (!Module.enableCompileCache) {
  const entry = fs.existsSync(process.argv[1] ?? '') ? fs.realpathSync(process.argv[1]) : '';
  if (/bin[\\/](yarn\.js|pnpm\.cjs|npm-cli\.js)$/.test(entry))
    cacheManagerIn(dirname(dirname(entry)));
  if (process.env.TEST_RUN_FOLDER) cacheOurBundlesIn(join(process.env.TEST_RUN_FOLDER, 'code'));
}
