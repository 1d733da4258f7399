const fs = require("fs");
const [task, number] = fs.readFileSync(0, "utf8").split(" ");
const n = Number(number);
const recurse = (depth) => (depth ? recurse(depth - 1) + 1 : 0);
const held = [];

if (task === "crash") throw new Error("on purpose");
while (task === "spin");
if (task === "flood") for (let i = 0; i < n; i++) console.log(" ".repeat(1023));
if (task === "hold") for (let i = 0; i < n; i++) held.push(new Array(1 << 17).fill(1));
console.log(task === "recurse" ? recurse(n) : n);
