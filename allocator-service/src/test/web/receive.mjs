// A receiver that checks each signature with npm's standardwebhooks, and then misbehaves as it is told.
// Usage: node receive.mjs PORT SECRET ANSWER... An answer is a status or 'hang', and the last one stays.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

const [port, secret, ...answers] = process.argv.slice(2);

createServer(async (request, response) => {
  const { zone, taskId } = new Webhook(secret).verify(await text(request), request.headers);
  const answer = answers.length > 1 ? answers.shift() : answers[0];
  console.log(`${answer} ${zone} ${taskId} ${request.headers["webhook-id"]}`);
  if (answer !== "hang") response.writeHead(Number(answer)).end();
}).listen(Number(port), "127.0.0.1", () => console.log("ready"));
