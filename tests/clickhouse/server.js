// Puts as much of ClickHouse's HTTP interface as our driver uses in front of the embedded server.
// Usage: node server.js PORT DATA_FOLDER
const { createServer } = require("node:http");
const { buffer } = require("node:stream/consumers");
const { gunzipSync } = require("node:zlib");
const { Session } = require("chdb");

const [port, folder] = process.argv.slice(2);
const session = new Session(folder);

// The session takes one statement at a time. Its limits are those that mdx asks for in each request.
let previous = session.queryAsync("SET max_query_size = 67108864, max_ast_elements = 5000000");

function run(sql, format) {
  const result = previous.then(() => session.queryAsync(sql, { format }));
  previous = result.catch(() => {});
  return result;
}

createServer(async (request, response) => {
  try {
    const body = await buffer(request);
    const sql = (request.headers["content-encoding"] === "gzip" ? gunzipSync(body) : body).toString();
    const format = new URL(request.url, "http://localhost").searchParams.get("default_format") ?? "TSV";
    response.end((await run(sql, format)).bytes());
  } catch (failure) {
    response.writeHead(500).end(failure.message);
  }
}).listen(port, "127.0.0.1");
