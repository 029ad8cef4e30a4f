asyncapi: 3.0.0
info:
  title: allocator
  version: 1.2.0
  description: |
    The topics of the allocator service. The prefix `sensing.` is set by `--topic-prefix`.

    Values are Avro in the Confluent wire format, under the subject `<topic>-value`.

    **Subscribers must set `isolation.level=read_committed`.** Java's default also shows assignments from
    transactions that were aborted.
defaultContentType: application/octet-stream
servers:
  embedded:
    host: 127.0.0.1:9092
    protocol: kafka
    bindings:
      kafka:
        schemaRegistryUrl: http://127.0.0.1:8081
        schemaRegistryVendor: confluent
channels:
  tasks:
    address: sensing.tasks
    description: What requesters publish. Key it by task id.
    messages:
      TaskEvent:
        x-event-types: [TaskPublished, TaskCancelled]
        traits:
          - $ref: "#/components/messageTraits/named"
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/tasks.avsc
  workers:
    address: sensing.workers
    description: What workers report. Key it by worker id, which keeps one worker's events in order.
    messages:
      WorkerEvent:
        x-event-types: [WorkerOnline, PossibilityReported, WorkerOffline, TaskCompleted, TaskDeclined]
        traits:
          - $ref: "#/components/messageTraits/named"
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/workers.avsc
  status:
    address: sensing.status
    description: Where workers are, and when they will be free. Key it by worker id. The service runs without it if it must.
    messages:
      StatusEvent:
        x-event-types: [WorkerStatus]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/status.avsc
  assignments:
    address: sensing.assignments
    description: The decisions, keyed by zone and in order within it.
    messages:
      AssignmentEvent:
        x-event-types: [TaskAssigned, PossibilityRequested, AssignmentRevoked, TaskExpired]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/assignments.avsc
  outcomes:
    address: sensing.outcomes
    description: One record when a task ends, keyed by zone. A later one of the same task supersedes it. The service runs without it if it must.
    messages:
      OutcomeEvent:
        x-event-types: [TaskEnded]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/outcomes.avsc
  rounds:
    address: sensing.rounds
    description: A summary of each round, keyed by zone.
    messages:
      RoundEvent:
        x-event-types: [RoundClosed]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/rounds.avsc
  journal:
    address: sensing.journal
    description: What each zone applied, in order, keyed by zone.
    messages:
      JournalEvent:
        x-event-types: [InputApplied, ClockAdvanced, SettingsChanged, RoundPlanned, TaskRecalled, CheckpointStarted, TaskState, WorkerState]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        description: Its schema uses the types of the others. `allocator schema journal` prints it whole.
  rejected:
    address: sensing.rejected
    description: Input that could not be used, with its bytes and the reason. The key is the zone, if known.
    messages:
      RejectedEvent:
        x-event-types: [InputRejected]
        traits:
          - $ref: "#/components/messageTraits/confluent"
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ./src/main/avro/rejected.avsc
operations:
  receiveTasks:
    action: receive
    channel:
      $ref: "#/channels/tasks"
  receiveWorkers:
    action: receive
    channel:
      $ref: "#/channels/workers"
  receiveStatus:
    action: receive
    channel:
      $ref: "#/channels/status"
  sendAssignments:
    action: send
    channel:
      $ref: "#/channels/assignments"
  sendOutcomes:
    action: send
    channel:
      $ref: "#/channels/outcomes"
  sendRounds:
    action: send
    channel:
      $ref: "#/channels/rounds"
  sendJournal:
    action: send
    channel:
      $ref: "#/channels/journal"
  sendRejected:
    action: send
    channel:
      $ref: "#/channels/rejected"
components:
  messageTraits:
    named:
      headers:
        type: object
        properties:
          allocator-by:
            type: string
            maxLength: 256
            description: The person who sent it, for the task's history.
    confluent:
      bindings:
        kafka:
          key:
            type: string
          schemaIdLocation: payload
          schemaIdPayloadEncoding: confluent
          schemaLookupStrategy: TopicNameStrategy
