// Receives what 'allocator forward outcomes' posts, and checks each signature.
// Usage: ALLOCATOR_WEBHOOK_SECRET=whsec_... node receive.js HOST:PORT
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

const webhook = new Webhook(process.env.ALLOCATOR_WEBHOOK_SECRET ?? "");
const [host, port] = process.argv[2].split(":");
// A real service stores these ids in the same transaction as what it does with the record.
const seen = new Set();

createServer(async (request, response) => {
  const headers = /** @type {Record<string, string>} */ (request.headers);
  let outcome;
  try {
    outcome = /** @type {{taskId: string, status: string}} */ (webhook.verify(await text(request), headers));
  } catch {
    response.writeHead(401).end();
    return;
  }
  if (!seen.has(headers["webhook-id"])) {
    seen.add(headers["webhook-id"]);
    console.log(`${outcome.taskId} has ended: ${outcome.status}`);
  }
  response.writeHead(204).end();
}).listen(Number(port), host, () => console.log("listening"));
