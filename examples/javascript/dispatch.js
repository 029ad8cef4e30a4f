// Publishes a worker and a task with Confluent's registry client, and prints the assignment.
// Usage: node dispatch.js [BROKER [REGISTRY_URL [TOPIC_PREFIX]]]
import { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

const [broker = "127.0.0.1:9092", registryUrl = "http://127.0.0.1:8081", prefix = "sensing."] = process.argv.slice(2);
const zone = `example-${Date.now()}`;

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
await producer.disconnect();

// This is isolation.level=read_committed. Without it, a subscriber sees aborted assignments.
const consumer = kafka.consumer({ groupId: zone, readUncommitted: false, maxWaitTimeInMs: 200 });
await consumer.connect();
await consumer.subscribe({ topic: `${prefix}assignments`, fromBeginning: true });
await consumer.run({
  async eachMessage({ topic, message }) {
    if (message.value === null || String(message.key) !== zone) return;
    const { event } = await deserializer.deserialize(topic, message.value);
    const assigned = event["allocator.avro.TaskAssigned"];
    if (assigned) {
      console.log(`${assigned.taskId} is assigned to ${assigned.workerId} (${assigned.phase})`);
      void consumer.disconnect().then(() => registry.close());
    }
  },
});
