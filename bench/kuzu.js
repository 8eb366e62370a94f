// Loads an edge list into Kuzu, then times a cheapest path for each pair on standard input.
// Usage: node kuzu.js PACKAGE EDGES.csv NODES
const fs = require("fs");

const [kuzuPackage, edges, nodes] = process.argv.slice(2);
const kuzu = require(kuzuPackage);

const connection = new kuzu.Connection(new kuzu.Database(`${edges}.kuzu`));
for (const statement of [
  "CREATE NODE TABLE Node (id INT64 PRIMARY KEY)",
  "CREATE REL TABLE Edge (FROM Node TO Node, weight INT64)",
  `COPY Node FROM (UNWIND range(1, ${nodes}) AS id RETURN id)`,
  `COPY Edge FROM ${JSON.stringify(edges)} (header = false)`,
  "CALL var_length_extend_max_depth = 30000",
]) {
  connection.querySync(statement);
}

for (const line of fs.readFileSync(0, "utf8").trim().split("\n")) {
  const [source, target] = line.split(" ");
  const start = performance.now();
  const rows = connection.querySync(
    `MATCH p = (a:Node {id: ${source}})-[e:Edge* WSHORTEST(weight) 1..30000]->` +
    `(b:Node {id: ${target}}) RETURN cost(e) AS d, p`).getAllSync();
  console.log(JSON.stringify([rows.length > 0 ? rows[0].d : null, performance.now() - start]));
}
// Closing would write a checkpoint that nothing reads.
process.exit(0);
