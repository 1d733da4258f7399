const fs = require('fs');
const task = fs.readFileSync(0, 'utf8').trim();
const numbers = () => [...Array(400000).keys()].join('\n');
const tasks = {
  log_and_exit: () => (console.log(numbers()), process.exit()),
  log_lines_and_exit: () => (numbers().split('\n').forEach((it) => console.log(it)), process.exit()),
  write_once: () => fs.writeSync(process.stdout.fd, numbers()),
  write_file: () => (process.stdout, fs.writeFileSync('/dev/stdout', numbers())),
  write_and_sync: () => (fs.writeSync(1, numbers()), fs.fsyncSync(1)),
  user: () => console.log(require('os').userInfo().username),
  says_memory: () => {
    throw new Error('out of memory; Maximum call stack size exceeded');
  },
  objects: () => {
    for (const held = []; ; ) held.push({ at: [held.length] });
  },
  huge: () => new Uint8Array(2 ** 32).fill(1),
};
tasks[task]();
