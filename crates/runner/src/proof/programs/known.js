const [a, b, depth, mebibytes] = require("fs").readFileSync(0, "utf8").split(" ").map(Number);
const descend = (left) => (left ? descend(left - 1) + 1 : 0);
const held = Array.from({ length: mebibytes }, () => Buffer.alloc(1 << 20, 1));
console.log(held.reduce((sum, block) => sum + block[0], a + b + descend(depth)));
