// Loaded into npm. It prints the milliseconds that the root's scripts took, each from npm's call to
// start it until it has closed.
const childProcess = require('node:child_process');

delete process.env.NODE_OPTIONS;
const { spawn } = childProcess;
let total = 0;

childProcess.spawn = (command, args, options) => {
  const start = performance.now();
  const child = spawn(command, args, options);
  if (options?.env?.npm_lifecycle_event && options.cwd === process.cwd())
    child.on('close', () => (total += performance.now() - start));
  return child;
};
process.on('exit', () => require('node:fs').writeSync(1, String(total || NaN)));
