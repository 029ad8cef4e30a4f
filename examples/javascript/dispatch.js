// Publishes a worker and a task with Confluent's registry client, reports the task done,
// and prints its assignment and its outcome.
// Usage: node dispatch.js [BROKER [REGISTRY_URL [TOPIC_PREFIX [ZONE]]]]
import { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

const [broker = "127.0.0.1:9092", registryUrl = "http://127.0.0.1:8081", prefix = "sensing."] = process.argv.slice(2);
const zone = process.argv[5] ?? `example-${Date.now()}`;

const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
// The service has registered its schemas, so a producer needs no copy of them.
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });
const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});

const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
await producer.connect();

/**
 * @param {string} topic
 * @param {string} key the task's or the worker's id, which keeps its events in order
 * @param {string} type
 * @param {object} fields
 */
async function publish(topic, key, type, fields) {
  const envelope = { zone, time: Date.now(), event: { [`allocator.avro.${type}`]: fields } };
  const value = await serializer.serialize(prefix + topic, envelope);
  await producer.send({ topic: prefix + topic, messages: [{ key, value }] });
}

await publish("workers", "van-1", "WorkerOnline", { workerId: "van-1", onlineSeconds: 3600, sensors: ["camera"] });
await publish("tasks", "photo", "TaskPublished", { taskId: "photo", durationSeconds: 900, sensors: ["camera"] });

// This is isolation.level=read_committed. Without it, a subscriber sees aborted assignments.
const consumer = kafka.consumer({ groupId: zone, readUncommitted: false, maxWaitTimeInMs: 200 });
await consumer.connect();
await consumer.subscribe({ topics: [`${prefix}assignments`, `${prefix}outcomes`], fromBeginning: true });
await consumer.run({
  async eachMessage({ topic, message }) {
    if (message.value === null || String(message.key) !== zone) return;
    const { event } = await deserializer.deserialize(topic, message.value);
    const assigned = event["allocator.avro.TaskAssigned"];
    if (assigned) {
      console.log(`${assigned.taskId} is assigned to ${assigned.workerId} (${assigned.phase})`);
      if (assigned.stop) console.log(`it is no task, but a ${assigned.stop}`);
      if (assigned.payload) console.log(`revision ${assigned.revision} says: ${assigned.payload}`);
      await publish("workers", "van-1", "TaskCompleted", { workerId: assigned.workerId, taskId: assigned.taskId });
    }
    // A union of one branch comes without its name.
    const ended = topic.endsWith("outcomes") && (event["allocator.avro.TaskEnded"] ?? event);
    if (ended) {
      console.log(`${ended.taskId} has ended: ${ended.status}`);
      void Promise.all([producer.disconnect(), consumer.disconnect()]).then(() => registry.close());
    }
  },
});
