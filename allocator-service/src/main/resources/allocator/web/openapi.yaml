openapi: 3.1.0
info:
  title: allocator
  version: 1.2.0
  description: >-
    Publish events, follow assignments and look up a zone. Any instance answers for any zone. A token is needed
    only if the service was given one. Every refusal is application/problem+json. A look-up may be one
    commit ahead of the stream, and only the stream is binding.
security:
  - {}
  - token: []
paths:
  /api/events:
    post:
      operationId: publish
      summary: Publish one event, an array of them, or JSON Lines
      description: The body takes up to 4 MiB and 16 levels. One bad event refuses the whole batch.
      parameters:
        - { name: wait, in: query, schema: { type: boolean }, description: "Answer once the events are applied, with their results. For up to 1,000 events." }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Event"
                - { type: array, items: { $ref: "#/components/schemas/Event" } }
          application/jsonl:
            schema: { type: string }
      responses:
        "200":
          description: After a wait, every event has its result.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Results" }
        "202":
          description: Kafka has every event. A zone may still reject one. After a wait of 10 s, some results are pending.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Results" }
        "400": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/assignments/stream:
    get:
      operationId: follow
      summary: Follow committed decisions as server-sent events
      description: Each event's data is a Decision. Its id resumes the stream on any instance, with no gap and no repeat.
      parameters:
        - { name: zone, in: query, schema: { type: string } }
        - { name: worker, in: query, schema: { type: string } }
        - { name: from, in: query, schema: { type: string }, description: "An id, or 'beginning'. The default is now." }
        - { name: Last-Event-ID, in: header, schema: { type: string }, description: It wins over 'from'. }
      responses:
        "200":
          description: The stream. An event named heartbeat, with an id and empty data, comes every five seconds.
          content:
            text/event-stream:
              schema: { $ref: "#/components/schemas/Decision" }
        "410": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/outcomes:
    get:
      operationId: exportOutcomes
      summary: Export a row for each reading, and one for each task that ended with none
      description: The rows come in time order. An answer that is shorter than its Content-Length was cut off.
      parameters:
        - { name: zone, in: query, schema: { type: string } }
        - { name: since, in: query, schema: { type: string, format: date-time }, description: Only rows of this time or later. }
        - { name: until, in: query, schema: { type: string, format: date-time }, description: Only rows before this time. }
        - { name: task, in: query, schema: { type: string }, description: "Only this task, or the visits of this site." }
        - { name: worker, in: query, schema: { type: string }, description: Only this worker's readings. }
        - { name: format, in: query, schema: { type: string, enum: [jsonl, csv, geojson], default: jsonl } }
      responses:
        "200":
          description: A Row on each line, a table of Rows, or a FeatureCollection with Rows as properties.
          headers:
            Allocator-Unreadable-Records:
              description: How many records were passed over because they do not decode. Left out when 0.
              schema: { type: integer }
          content:
            application/x-ndjson:
              schema: { $ref: "#/components/schemas/Row" }
            text/csv:
              schema: { type: string }
            application/geo+json:
              schema: { type: object }
        "400": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/outcomes/stream:
    get:
      operationId: followOutcomes
      summary: Follow the ends of tasks as server-sent events
      description: Each event's data is an Outcome. It resumes as the stream of decisions does, under ids of its own.
      parameters:
        - { name: zone, in: query, schema: { type: string } }
        - { name: worker, in: query, schema: { type: string }, description: Only tasks of which it made a reading. }
        - { name: from, in: query, schema: { type: string }, description: "An id, or 'beginning'. The default is now." }
        - { name: Last-Event-ID, in: header, schema: { type: string }, description: It wins over 'from'. }
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: { $ref: "#/components/schemas/Outcome" }
        "410": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones:
    get:
      operationId: listZones
      summary: The totals of every zone
      parameters:
        - { name: attention, in: query, schema: { type: boolean }, description: Adds how many things need attention in each. }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Zones" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}:
    get:
      operationId: getZone
      summary: A zone's totals and recent rounds
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Zone" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/release:
    post:
      operationId: releaseZone
      summary: Let a zone that is set aside try again
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The zone's look-up shows a moment later whether it runs.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Release" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/tasks/{id}:
    get:
      operationId: getTask
      summary: A task's state, and why it waits
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Task" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
    patch:
      operationId: editTask
      summary: Publish a task's next revision, with the given fields changed
      parameters:
        - { name: reopen, in: query, schema: { type: boolean }, description: "Also take a task or a site that has ended. The object may then be empty." }
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: id, in: path, required: true, schema: { type: string } }
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: >-
                Any fields of a TaskPublished but type, time, zone and taskId. Null removes one. A revision, if given,
                must be the task's next, which guards against an edit that the caller has not seen.
      responses:
        "200":
          description: The task, with the edit applied.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Task" }
        "400": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "409": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/workers/{id}:
    get:
      operationId: getWorker
      summary: A worker's shift and queue
      parameters:
        - name: about
          in: query
          schema: { type: array, maxItems: 20, items: { type: string } }
          description: Ids of tasks that it was given. The answer says what became of each.
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Worker" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/workers/{id}/setup:
    get:
      operationId: getWorkerSetup
      summary: The sensors that a worker's zone knows, and what its page may offer
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer, also before the worker's first shift.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/WorkerSetup" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/workers/{id}/way:
    get:
      operationId: getWay
      summary: The way to a worker's first task, and the streets round it
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: id, in: path, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Way" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/tasks:
    get:
      operationId: listTasks
      summary: A page of a zone's tasks, live and remembered, by id
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: status, in: query, schema: { type: string }, description: "States, with commas." }
        - { name: reason, in: query, schema: { type: string }, description: "Reasons, with commas." }
        - { name: worker, in: query, schema: { type: string }, description: "Only what it has, has done or is planned for." }
        - { name: limit, in: query, schema: { type: integer }, description: "From 1 to 1000. The default is 100." }
        - { name: after, in: query, schema: { type: string }, description: "The 'next' of the page before." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/TaskPage" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/zones/{zone}/workers:
    get:
      operationId: listWorkers
      summary: A page of a zone's workers, by id
      parameters:
        - { name: zone, in: path, required: true, schema: { type: string } }
        - { name: status, in: query, schema: { type: string }, description: "ONLINE or OFFLINE." }
        - { name: worker, in: query, schema: { type: string }, description: "Only this one." }
        - { name: limit, in: query, schema: { type: integer }, description: "From 1 to 1000. The default is 100." }
        - { name: after, in: query, schema: { type: string }, description: "The 'next' of the page before." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/WorkerPage" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/results:
    get:
      operationId: getResults
      summary: What became of recent events that were still pending
      parameters:
        - { name: zone, in: query, required: true, schema: { type: string }, description: "Their zone." }
        - { name: receipts, in: query, required: true, schema: { type: string }, description: "With commas." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Results" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/tokens:
    post:
      operationId: makeToken
      summary: Make a worker's token and its link, a position token, or a person's token
      description: A dispatcher may make the first two. Only the main token makes a person's.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [workerId]
                  properties:
                    zone: { $ref: "#/components/schemas/Id" }
                    workerId: { $ref: "#/components/schemas/Id" }
                    scope: { $ref: "#/components/schemas/Scope" }
                    expiresSeconds: { type: integer, minimum: 1, description: "The default is 12 hours, or 30 days for positions." }
                    baseUrl: { type: string, description: "The service's address for the link. The default is --http-public-url, or else the request's." }
                - type: object
                  required: [name, role]
                  properties:
                    name: { $ref: "#/components/schemas/Id" }
                    role: { $ref: "#/components/schemas/Role" }
                    expiresSeconds: { type: integer, minimum: 1, default: 2592000 }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Invitation"
                  - $ref: "#/components/schemas/PersonToken"
        "409": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/tokens/revoke:
    post:
      operationId: revokeTokens
      summary: End every token that was made for a worker or a person before now
      description: >-
        A worker's position tokens end too. Only the main token revokes a person's. The answer is 409 if the service
        has no main token, or may not use the topic that keeps revocations.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [workerId]
                  properties:
                    zone: { $ref: "#/components/schemas/Id" }
                    workerId: { $ref: "#/components/schemas/Id" }
                - type: object
                  required: [name]
                  properties:
                    name: { $ref: "#/components/schemas/Id" }
      responses:
        "200":
          description: Kafka has the revocation, and every instance follows it within seconds.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Revoked" }
        "409": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/track:
    get:
      operationId: trackByQuery
      summary: Take a position in the OsmAnd protocol
      description: The token may also be a position token given as the Basic password or the device id.
      parameters:
        - { name: id, in: query, schema: { type: string }, description: "The device id, which holds the position token. Also deviceid." }
        - { name: lat, in: query, schema: { type: number } }
        - { name: lon, in: query, schema: { type: number } }
        - { name: location, in: query, schema: { type: string }, description: "LAT,LON, in place of those two." }
        - { name: timestamp, in: query, schema: { type: string }, description: "The fix's time, as epoch seconds or milliseconds, or ISO 8601. The default is now." }
        - { name: valid, in: query, schema: { type: string }, description: With false or 0 the position is dropped. }
        - { name: zone, in: query, schema: { type: string }, description: The worker's zone. }
        - { name: worker, in: query, schema: { type: string }, description: Needed where no token names the worker. }
      responses:
        "200": { $ref: "#/components/responses/Tracked" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
    post:
      operationId: track
      summary: Take positions from OwnTracks or Traccar Client
      description: It takes the same tokens and parameters as a GET, in the query or as a form, or else an app's JSON.
      requestBody:
        content:
          application/json:
            schema:
              description: >-
                OwnTracks' message with _type, lat, lon and tst, or a list of them; or Traccar Client's, with device_id
                and a location that has a timestamp and coords.
              oneOf:
                - { type: object }
                - { type: array, items: { type: object } }
          application/x-www-form-urlencoded:
            schema: { type: object }
      responses:
        "200": { $ref: "#/components/responses/Tracked" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/console:
    get:
      operationId: getConsole
      summary: What the console may do, and what its map lies on
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Console" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/streets:
    get:
      operationId: getStreets
      summary: Up to 8,000 streets of the map in a box, the larger first
      parameters:
        - { name: south, in: query, schema: { type: number }, description: "Degrees." }
        - { name: west, in: query, schema: { type: number }, description: "Degrees." }
        - { name: north, in: query, schema: { type: number }, description: "Degrees." }
        - { name: east, in: query, schema: { type: number }, description: "Degrees." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Streets" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/ended:
    get:
      operationId: listEnded
      summary: The counts and the newest of a zone's tasks that have ended since a time
      parameters:
        - { name: zone, in: query, required: true, schema: { type: string } }
        - { name: since, in: query, required: true, schema: { type: string, format: date-time }, description: Up to 26 hours ago. }
        - { name: kind, in: query, schema: { type: string }, description: "Some of done, late, expired and cancelled, with commas. It selects the items, and leaves the counts." }
        - { name: limit, in: query, schema: { type: integer }, description: "From 0 to 500. The default is 50." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Ended" }
        "400": { $ref: "#/components/responses/Problem" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/find:
    get:
      operationId: find
      summary: The tasks, sites, workers and zones whose ids hold a text, in all zones
      parameters:
        - { name: text, in: query, required: true, schema: { type: string }, description: Its case and its outer spaces are ignored. }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Matches" }
        "400": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/sites:
    post:
      operationId: previewSites
      summary: The events of the sites that would cover a drawing. Nothing is published.
      parameters:
        - { name: zone, in: query, schema: { type: string }, description: "The zone of every site. Otherwise a feature's own counts, and then the default." }
        - { name: spacing, in: query, schema: { type: string }, description: "Such as 250m or 1.5km. Points alone need none." }
        - { name: set, in: query, schema: { type: array, items: { type: string } }, description: "FIELD=VALUE, for the features that have no value of their own." }
      requestBody:
        required: true
        content:
          application/geo+json:
            schema: { type: object, description: "Up to 4 MiB. It may be gzipped, and then unpack to 8 MiB." }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/SitePreview" }
        "400": { $ref: "#/components/responses/Problem" }
        "413": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/invitations:
    get:
      operationId: listInvitations
      summary: The latest invitation of each worker and scope, unless it has expired
      parameters:
        - { name: zone, in: query, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Invitations" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/search:
    get:
      operationId: search
      summary: The task and the worker of an id, each if there is one
      parameters:
        - { name: zone, in: query, required: true, schema: { type: string } }
        - { name: id, in: query, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Found" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/board:
    get:
      operationId: getBoard
      summary: What the console draws of a zone, up to a few seconds old
      parameters:
        - { name: zone, in: query, required: true, schema: { type: string } }
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Board" }
        "404": { $ref: "#/components/responses/Problem" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /api/rejected:
    get:
      operationId: listRejected
      summary: The latest rejected input, without its bytes
      responses:
        "200":
          description: The answer.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Rejected" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Problem" }
  /metrics:
    get:
      operationId: getMetrics
      summary: This instance's metrics
      responses:
        "200": { description: Prometheus text. }
  /health/live:
    get:
      operationId: isLive
      summary: Whether it should be left running
      security: []
      responses:
        "200": { description: It should. }
        "503": { $ref: "#/components/responses/Unavailable" }
  /health/ready:
    get:
      operationId: isReady
      summary: Whether it can dispatch
      security: []
      responses:
        "200": { description: It can. }
        "503": { $ref: "#/components/responses/Unavailable" }
  /openapi.json:
    get:
      operationId: getOpenApi
      summary: This document
      security: []
      responses:
        "200": { description: OpenAPI as JSON. }
  /:
    get:
      operationId: getDashboard
      summary: The console
      security: []
      responses:
        "200": { description: The page. }
  /worker:
    get:
      operationId: getWorkerPage
      summary: The worker's page
      security: []
      responses:
        "200": { description: The page. }
  /worker.js:
    get:
      operationId: getServiceWorker
      summary: The script that keeps the worker's page on a phone
      security: []
      responses:
        "200": { description: The script. }
  /assets/{folder}/{name}:
    get:
      operationId: getPageAsset
      summary: A script or a style sheet of one page
      security: []
      parameters:
        - { name: folder, in: path, required: true, schema: { type: string } }
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200": { description: The file. }
  /assets/{name}:
    get:
      operationId: getAsset
      summary: A script or a style sheet that pages share
      security: []
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        "200": { description: The file. }
# A schema with x-events or x-fields gets its properties from the Avro schemas when it is served.
# These say what Avro cannot, of any field with that name.
x-limits:
  zone: { $ref: "#/components/schemas/Id" }
  taskId: { $ref: "#/components/schemas/Id" }
  workerId: { $ref: "#/components/schemas/Id" }
  sensors: { type: array, items: { $ref: "#/components/schemas/Id" } }
  durationSeconds: { $ref: "#/components/schemas/Seconds" }
  repeatSeconds: { $ref: "#/components/schemas/Seconds" }
  after: { $ref: "#/components/schemas/Id" }
  afterSeconds: { type: integer, minimum: 0, maximum: 604800, default: 0 }
  onlineSeconds: { $ref: "#/components/schemas/Seconds" }
  priority: { $ref: "#/components/schemas/Priority" }
  possibility: { $ref: "#/components/schemas/Possibility" }
  phase: { $ref: "#/components/schemas/Phase" }
  value: { type: number, exclusiveMinimum: 0, default: 1 }
  speedKmh: { type: number, exclusiveMinimum: 0 }
  enduranceSeconds: { type: integer, minimum: 0, maximum: 604800 }
  rechargeSeconds: { type: integer, minimum: 0, maximum: 604800, default: 0 }
  revision: { type: integer, minimum: 0 }
  readings: { type: integer, minimum: 1, maximum: 20, default: 1 }
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: >-
        The main token, the read token, a dispatcher's or a reader's; a worker's, which serves only its own events,
        look-up and stream; or a position token, which serves only /api/track.
  responses:
    Problem:
      description: A refusal, which says what to change.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    Tracked:
      description: The app may forget the message. Kafka has its positions, unless the header says why not.
      headers:
        Allocator-Ignored:
          description: Why the message, or a part of it, was dropped.
          schema: { type: string }
      content:
        application/json:
          schema: { type: array, maxItems: 0, items: { type: object } }
    Unavailable:
      description: Kafka is away, zones are moving, or a limit is reached. Ask again.
      headers:
        Retry-After: { schema: { type: integer } }
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
  schemas:
    Id: { type: string, minLength: 1, maxLength: 256 }
    Seconds: { type: integer, minimum: 1, maximum: 604800 }
    Possibility: { type: number, minimum: 0, maximum: 1, description: How firmly the worker must keep to its online time. }
    Priority: { type: integer, minimum: 0, maximum: 9 }
    Reason:
      type: string
      enum: [NO_WORKER, MISSING_SENSOR, OUT_OF_REACH, TOO_LONG, DEADLINE, NO_CAPACITY, DECLINED, PREDECESSOR_ENDED]
    Mode: { type: string, enum: [fill, routes] }
    Travel: { type: integer, description: The way there. The worker sets off this long before the start. Left out when 0. }
    Phase: { type: string, enum: [INITIAL, ELASTIC] }
    Counts: { type: object, description: Waiting tasks with no tentative place by reason., additionalProperties: { type: integer } }
    Event:
      description: With no time it counts as now, and with no zone it goes to 'default'.
      discriminator: { propertyName: type }
      oneOf:
        - $ref: "#/components/schemas/TaskPublished"
        - $ref: "#/components/schemas/TaskCancelled"
        - $ref: "#/components/schemas/WorkerOnline"
        - $ref: "#/components/schemas/PossibilityReported"
        - $ref: "#/components/schemas/WorkerOffline"
        - $ref: "#/components/schemas/TaskCompleted"
        - $ref: "#/components/schemas/TaskDeclined"
        - $ref: "#/components/schemas/WorkerStatus"
    TaskPublished: { x-events: [TaskPublished] }
    TaskCancelled: { x-events: [TaskCancelled] }
    WorkerOnline: { x-events: [WorkerOnline] }
    WorkerStatus: { x-events: [WorkerStatus] }
    PossibilityReported: { x-events: [PossibilityReported] }
    WorkerOffline: { x-events: [WorkerOffline] }
    TaskCompleted: { x-events: [TaskCompleted] }
    TaskDeclined: { x-events: [TaskDeclined] }
    Decision:
      x-events: [TaskAssigned, PossibilityRequested, AssignmentRevoked, TaskExpired]
      required: [type, time, zone, eventId, round]
      properties:
        reason: { type: string }
    Outcome:
      x-events: [TaskEnded]
      description: A later one of the same task supersedes it.
      required: [type, time, zone, taskId, status, revision, assumed, readings, readingsMade]
      properties:
        reason: { $ref: "#/components/schemas/Reason" }
    Row:
      type: object
      description: A reading, a late result, or a task that ended with neither.
      required: [time, zone, taskId, revision, status, assumed, late, readings]
      properties:
        time: { type: string, format: date-time, description: "The reading's end, or else when the task ended." }
        zone: { type: string }
        taskId: { type: string }
        seriesId: { type: string, description: The site that the task is a visit of. }
        revision: { type: integer }
        status: { type: string, enum: [UNKNOWN, COMPLETED, CANCELLED, EXPIRED] }
        reason: { type: string, description: Why an expired task waited. }
        workerId: { type: string }
        plannedStart: { type: string, format: date-time }
        start: { type: string, format: date-time }
        end: { type: string, format: date-time }
        assumed: { type: boolean, description: Whether the completion is only assumed. }
        late: { type: boolean, description: Whether it is a result that did not count as a reading. }
        result: { type: string }
        lat: { type: number, description: Where the worker reported from. }
        lon: { type: number }
        metersAway: { type: number, description: How far that was from the task. }
        taskLat: { type: number }
        taskLon: { type: number }
        value: { type: number }
        payload: { type: string }
        deadline: { type: string, format: date-time }
        publishedAt: { type: string, format: date-time }
        readings: { type: integer, description: How many readings the task asked for. }
    Problem:
      type: object
      description: For a bad event, index counts from 0 in the batch.
      required: [title, status, detail]
      properties:
        title: { type: string }
        status: { type: integer }
        detail: { type: string }
        index: { type: integer }
        field: { type: string }
        cause:
          type: string
          enum: [expired, revoked, ended, clash, visit, stop, unchanged, hopeless, rejected]
          description: The first two are of a 401 for a token that was once good, and the others of a 409 for an edit.
    Zones:
      type: object
      required: [zones]
      properties:
        zones: { type: array, items: { $ref: "#/components/schemas/Totals" } }
    Totals:
      type: object
      required: [zone, waitingTasks, assignedTasks, onlineWorkers, round]
      properties:
        setAside: { $ref: "#/components/schemas/SetAside" }
        zone: { type: string }
        waitingTasks: { type: integer }
        assignedTasks: { type: integer }
        onlineWorkers: { type: integer }
        mode: { $ref: "#/components/schemas/Mode" }
        tentativeTasks: { type: integer, description: The waiting tasks that have a tentative place. }
        sites: { type: integer, description: Present with the next two where the zone has sites. }
        freshSites: { type: integer }
        shareFresh: { type: number }
        round: { type: integer }
        attention: { type: integer, description: "If asked for, how many things need attention. It may be some seconds old. It is absent until the zone has been counted, and where an older instance has it." }
    Zone:
      type: object
      required: [zone, waitingTasks, assignedTasks, onlineWorkers, round, waiting, recentRounds]
      properties:
        setAside: { $ref: "#/components/schemas/SetAside" }
        zone: { type: string }
        waitingTasks: { type: integer }
        assignedTasks: { type: integer }
        onlineWorkers: { type: integer }
        mode: { $ref: "#/components/schemas/Mode" }
        tentativeTasks: { type: integer, description: The waiting tasks that have a tentative place. }
        sites: { type: integer, description: Present with the next two where the zone has sites. }
        freshSites: { type: integer }
        shareFresh: { type: number }
        round: { type: integer }
        waiting: { $ref: "#/components/schemas/Counts" }
        recentRounds: { type: array, items: { $ref: "#/components/schemas/Round" } }
        onTime: { type: number, description: The level of --on-time that is in force. }
        learned: { $ref: "#/components/schemas/Learned" }
    Learned:
      type: object
      description: What work and ways really take, under --on-time. A worker's has no lists.
      required: [explanation, work, travel]
      properties:
        explanation: { type: string }
        work: { $ref: "#/components/schemas/Pace" }
        travel: { $ref: "#/components/schemas/Pace" }
        workBySensors: { type: array, items: { $ref: "#/components/schemas/Pace" } }
        travelByHour: { type: array, items: { $ref: "#/components/schemas/Pace" } }
    Pace:
      type: object
      required: [factor, spread, samples]
      properties:
        sensors: { type: string, description: "The set, joined by |. A long one is cut short." }
        hourUtc: { type: integer }
        factor: { type: number, description: The mean of real over stated time. }
        spread: { type: number, description: The standard deviation as a share of that mean. }
        samples: { type: integer }
    SetAside:
      type: object
      description: Present while the zone runs no round and no timer, because one failed.
      required: [since, cause, keptInputs]
      properties:
        since: { type: string, format: date-time }
        cause: { type: string }
        keptInputs: { type: integer, description: The events that wait for the zone. }
    Release:
      type: object
      required: [zone, released]
      properties:
        zone: { type: string }
        released: { type: boolean, description: False if the zone was not set aside. }
    Round:
      x-events: [RoundClosed]
      required: []
      properties:
        waiting: { $ref: "#/components/schemas/Counts" }
    Task:
      x-fields: task
      required: [zone, taskId, state, explanation]
      properties:
        stop: { type: string, enum: [BREAK, RETURN, RECHARGE], description: "Set if the id is a stop's. Lists of tasks hold no stops." }
        cancelledAt: { type: string, format: date-time, description: "In the look-up of one ended task: the latest time that a cancel has stated. Only a later revision reopens it." }
        setAside: { $ref: "#/components/schemas/SetAside" }
        zone: { type: string }
        state: { type: string, enum: [WAITING, ASSIGNED, COMPLETED, CANCELLED, EXPIRED] }
        explanation: { type: string }
        words: { type: string, description: The explanation as whole sentences for a dispatcher. Its instants are in ISO 8601. }
        reason: { $ref: "#/components/schemas/Reason" }
        publishedAt: { type: string, format: date-time }
        workerId: { type: string }
        phase: { $ref: "#/components/schemas/Phase" }
        start: { type: string, format: date-time }
        end: { type: string, format: date-time }
        travelSeconds: { $ref: "#/components/schemas/Travel" }
        tentative: { $ref: "#/components/schemas/Tentative" }
        chanceOnTime: { type: number, description: "Under --on-time, of an assigned or tentative task with a deadline." }
        result: { type: string, description: What its worker reported. }
        metersAway: { type: number, description: How far from the task its worker reported it. }
        lateResults: { type: array, items: { type: object }, description: As in its outcome. }
        waitsFor: { type: string, description: The task that must first be completed. It has no reason meanwhile. }
        retryAt: { type: string, format: date-time, description: Present while it waits after a failed visit. }
        seriesId: { type: string, description: Of a visit. Its site. }
        dueAt: { type: string, format: date-time, description: Of a visit. When it should end for its site to stay fresh. }
        fresh: { type: boolean, description: Of a site. Its state is WAITING until it ends. }
        ageSeconds: { type: integer, description: Of a site. The age of its newest reading. }
        freshUntil: { type: string, format: date-time }
        lastResults:
          type: array
          description: Of a site. Up to five of its last readings, newest first.
          items:
            type: object
            required: [taskId, workerId, end]
            properties:
              taskId: { type: string }
              workerId: { type: string }
              end: { type: string, format: date-time }
              result: { type: string }
        nextVisit: { type: object, description: "Of a site. The id, state, explanation, words, worker and times of its live visit." }
        readingsMade: { type: integer, description: Present for a task of several readings. }
        eachReading:
          type: array
          description: For a task of several readings, the state, explanation, words, reason, worker and times of each.
          items: { type: object }
        history:
          type: array
          description: Its publish, and the last 50 things that happened to it, oldest first.
          items:
            type: object
            required: [time, event]
            properties:
              time: { type: string, format: date-time }
              event: { type: string, enum: [PUBLISHED, REVISED, ASSIGNED, REVOKED, COMPLETED, CANCELLED, EXPIRED] }
              workerId: { type: string }
              reason: { type: string }
              note: { type: string, description: The reason that a worker gave for a decline. }
              revision: { type: integer }
              by: { type: string, description: "The person whose event caused this, if it came with a name." }
              changes:
                type: array
                description: The fields that a revision changed. A text or a list past 100 characters is cut, and ends with "…".
                items:
                  type: object
                  required: [field, from, to]
                  properties:
                    field: { type: string, description: Its name in a publish. }
                    from: { description: "Its value before, or null if it had none." }
                    to: { description: "Its value after, or null if it has none." }
    TaskPage:
      type: object
      required: [items, next]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Task" } }
        next: { type: [string, "null"], description: Null on the last page. An earlier page may be short or empty. }
    WorkerPage:
      type: object
      required: [items, next]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Worker" } }
        next: { type: [string, "null"], description: Null on the last page. }
    Results:
      type: object
      properties:
        accepted: { type: integer }
        warning: { type: string, description: Present if the events count without some of their fields. }
        results:
          type: array
          description: One for each event, in order.
          items:
            type: object
            required: [receipt, result]
            properties:
              receipt: { type: string }
              result: { type: string, enum: [applied, ignored, rejected, pending] }
              reason: { type: string, description: "Why it was rejected; or REPEAT, OUTDATED, TASK_ENDED or IMPLAUSIBLE." }
    Invitation:
      type: object
      required: [zone, workerId, link, qr]
      properties:
        zone: { type: string }
        workerId: { type: string }
        scope: { $ref: "#/components/schemas/Scope" }
        token: { type: string, description: Absent where the service needs none. }
        expiresAt: { type: string, format: date-time }
        link: { type: string, description: "The worker's page, or for positions the address to enter in the app." }
        qr: { type: array, items: { type: string }, description: The link's QR code by rows. 1 is dark. }
    Scope: { type: string, enum: [worker, position], default: worker }
    Role: { type: string, enum: [dispatcher, reader] }
    PersonToken:
      type: object
      required: [name, role, token, expiresAt]
      properties:
        name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        token: { type: string }
        expiresAt: { type: string, format: date-time }
    Revoked:
      type: object
      description: It names the worker or the person.
      required: [revokedAt]
      properties:
        zone: { type: string }
        workerId: { type: string }
        name: { type: string }
        revokedAt: { type: string, format: date-time }
        warning: { type: string, description: "Why it may not hold everywhere, or for long enough." }
    Console:
      type: object
      required: [mayWrite, credit]
      properties:
        mayWrite: { type: boolean }
        name: { type: string, description: Of the person whose token it is. }
        role: { $ref: "#/components/schemas/Role" }
        publicUrl: { type: string, description: "That of --http-public-url, which links name." }
        notice: { type: string, description: What the operator has yet to do after an upgrade. }
        tiles: { type: string }
        credit: { type: string }
        bounds: { type: array, items: { type: number }, description: "South, west, north and east of the map of --roads." }
    Streets:
      type: object
      description: Each line is a latitude and a longitude for each of its points.
      properties:
        main: { type: array, items: { type: array, items: { type: number } } }
        other: { type: array, items: { type: array, items: { type: number } } }
    Tentative:
      type: object
      description: A waiting task's place in the plan, in routes mode. It may change with no event. Such a task has no reason.
      required: [workerId, phase, start, end]
      properties:
        workerId: { type: string }
        phase: { $ref: "#/components/schemas/Phase" }
        start: { type: string, format: date-time }
        end: { type: string, format: date-time }
        travelSeconds: { $ref: "#/components/schemas/Travel" }
    Position:
      type: object
      required: [time, lat, lon]
      properties:
        time: { type: string, format: date-time }
        lat: { type: number }
        lon: { type: number }
    Worker:
      type: object
      required: [zone, workerId, state, explanation, queue]
      properties:
        setAside: { $ref: "#/components/schemas/SetAside" }
        zone: { type: string }
        workerId: { type: string }
        state: { type: string, enum: [ONLINE, OFFLINE] }
        explanation: { type: string }
        words: { type: string, description: The explanation as whole sentences for a dispatcher. Its instants are in ISO 8601. }
        silent: { type: boolean, description: "Present and true after a time-out, until an event of its own comes." }
        silentSince: { type: string, format: date-time }
        late: { type: boolean, description: Present and true while its running task is past its planned end. }
        shift: { $ref: "#/components/schemas/Shift" }
        queue: { type: array, items: { $ref: "#/components/schemas/Queued" } }
        tentative:
          type: array
          description: In routes mode, its route after the queue. It may change with no event.
          items: { $ref: "#/components/schemas/Queued" }
        freeAt: { type: string, format: date-time, description: Present while it has said that it takes nothing new. }
        position: { $ref: "#/components/schemas/Position" }
        learned: { $ref: "#/components/schemas/Learned" }
        resumeFrom: { type: string, description: In a look-up. The stream from this id has all that the queue lacks. }
        timeOutAt: { type: string, format: date-time, description: "When its first task is taken back, unless it is reported." }
        offRoad: { type: boolean, description: Present and true while it or its end place is too far from a road. }
        question:
          type: object
          description: In a look-up. Present while it has not said whether it can stay longer, and a task still waits for that.
          properties:
            overtimeSeconds: { type: integer, description: "The least that would do, if it is known." }
        about: { type: array, items: { $ref: "#/components/schemas/Fate" } }
        battery:
          type: object
          description: Present while it is online with an endurance, in routes mode.
          required: [enduranceSeconds, leftSeconds, lat, lon]
          properties:
            enduranceSeconds: { type: integer, description: What a full battery lasts. }
            leftSeconds: { type: integer, description: What is left now. It is 0 once the battery is flat. }
            flatAt: { type: string, format: date-time, description: "Absent at the base, where it does not run down." }
            lat: { type: number, description: Of the base. }
            lon: { type: number }
        plannedStops:
          type: array
          description: The stops that are not yet published, in order, if there are any. They may change with no event.
          items:
            type: object
            required: [stop, start, end]
            properties:
              stop: { type: string, enum: [BREAK, RETURN, RECHARGE] }
              start: { type: string, format: date-time }
              end: { type: string, format: date-time }
              travelSeconds: { $ref: "#/components/schemas/Travel" }
              lat: { type: number, description: Of the base. A break has no place. }
              lon: { type: number }
        leaveAt: { type: string, format: date-time, description: "With an end place and no battery, when it must set off for that from its last published task, or from where it is." }
    Fate:
      type: object
      required: [taskId, fate]
      properties:
        taskId: { type: string }
        fate:
          type: string
          enum: [HELD, COMPLETED, ASSUMED, REVOKED, UNKNOWN]
          description: Where the task stands with this worker. It is UNKNOWN if the worker never held it, or if it is forgotten.
        state: { type: string, description: The task's own. }
        reason: { type: string, description: That of the revocation. }
        moved: { type: boolean, description: Whether it is now pinned to another worker. }
        mayReport: { type: boolean, description: Whether a completion by this worker would still count. }
        completedAt: { type: string, format: date-time, description: When this worker last completed it. }
    WorkerSetup:
      type: object
      required: [sensors, takesResults, credit]
      properties:
        sensors:
          type: array
          description: Up to 200 that live tasks need or known workers have, the most needed first.
          items:
            type: object
            properties:
              name: { type: string }
              tasks: { type: integer, description: How many live tasks and sites need it. }
        takesResults: { type: boolean, description: False until the schema of the workers topic has results and retries. }
        tiles: { type: string }
        credit: { type: string }
        bounds: { type: array, items: { type: number } }
    Way:
      type: object
      description: Each line is a latitude and a longitude for each of its points.
      required: [line, main, other]
      properties:
        line: { type: array, items: { type: number } }
        main: { type: array, items: { type: array, items: { type: number } } }
        other: { type: array, items: { type: array, items: { type: number } } }
    Shift:
      x-fields: shift
      required: [start, onlineUntil, willing, asked]
      properties:
        start: { type: string, format: date-time }
        onlineUntil: { type: string, format: date-time }
        endedAt: { type: string, format: date-time }
        willing: { type: boolean }
        online:
          type: object
          description: Its latest WorkerOnline. To edit the shift, add the zone, change some fields, and publish it.
        asked: { type: boolean }
    Queued:
      x-fields: stop
      required: [taskId, phase, start, end]
      properties:
        seriesId: { type: string, description: The site that it is a visit of. }
        stop: { type: string, enum: [BREAK, RETURN, RECHARGE], description: Present if it is a stop. The times of a break move with a delay before it. }
        phase: { $ref: "#/components/schemas/Phase" }
        start: { type: string, format: date-time }
        end: { type: string, format: date-time }
        travelSeconds: { $ref: "#/components/schemas/Travel" }
    Ended:
      type: object
      required: [counts, items]
      properties:
        counts:
          type: object
          required: [done, late, expired, cancelled]
          properties:
            done: { type: integer }
            late: { type: integer, description: Completed after the deadline. These are not among the done. }
            expired: { type: integer }
            cancelled: { type: integer }
        items:
          type: array
          description: Newest first.
          items:
            type: object
            required: [taskId, kind, time, readings]
            properties:
              taskId: { type: string }
              kind: { type: string, enum: [done, late, expired, cancelled] }
              time: { type: string, format: date-time, description: "The end of its last reading if it was completed, and else when it ended." }
              seriesId: { type: string }
              deadline: { type: string, format: date-time }
              reason: { $ref: "#/components/schemas/Reason" }
              lat: { type: number }
              lon: { type: number }
              readings: { type: array, items: { $ref: "#/components/schemas/EndedWork" } }
              lateResults: { type: array, items: { $ref: "#/components/schemas/EndedWork" } }
        partial: { type: boolean, description: Given if the counts may be wrong. }
    EndedWork:
      type: object
      required: [workerId, end]
      properties:
        workerId: { type: string }
        end: { type: string, format: date-time }
        result: { type: string }
        metersAway: { type: number }
    Matches:
      type: object
      required: [matches, more]
      properties:
        matches:
          type: array
          maxItems: 30
          description: Whole ids first, then those that start with the text. Within each, the live come before the ended.
          items:
            type: object
            required: [zone, kind, id, state]
            properties:
              zone: { type: string }
              kind: { type: string, enum: [task, site, worker, zone] }
              id: { type: string }
              state: { type: string, description: "That of its look-up. A zone's is RUNNING or SET_ASIDE." }
        more: { type: boolean, description: Whether more were found than are listed. }
        partial: { type: boolean, description: Given if some ids were not looked at. }
    SitePreview:
      type: object
      required: [events, warnings]
      properties:
        events: { type: array, maxItems: 10000, items: { $ref: "#/components/schemas/TaskPublished" } }
        warnings: { type: array, items: { type: string } }
    Invitations:
      type: object
      required: [items]
      properties:
        items:
          type: array
          description: Newest first.
          items:
            type: object
            required: [workerId, scope, madeAt, revoked]
            properties:
              workerId: { type: string }
              scope: { $ref: "#/components/schemas/Scope" }
              madeAt: { type: string, format: date-time }
              expiresAt: { type: string, format: date-time, description: Absent where the service needs no token. }
              by: { type: string, description: The dispatcher who made it. }
              revoked: { type: boolean }
        partial: { type: boolean, description: Given while this instance cannot read what the others have made. }
    Found:
      type: object
      properties:
        task: { $ref: "#/components/schemas/Task" }
        worker: { $ref: "#/components/schemas/Worker" }
    Board:
      type: object
      description: It holds up to 2,000 workers and 10,000 tasks.
      required: [zone, waitingTasks, assignedTasks, onlineWorkers, round]
      properties:
        setAside: { $ref: "#/components/schemas/SetAside" }
        zone: { type: string }
        waitingTasks: { type: integer }
        assignedTasks: { type: integer }
        onlineWorkers: { type: integer }
        mode: { $ref: "#/components/schemas/Mode" }
        tentativeTasks: { type: integer, description: The waiting tasks that have a tentative place. }
        sites: { type: integer, description: Present with the next two where the zone has sites. }
        freshSites: { type: integer }
        shareFresh: { type: number }
        round: { type: integer }
        waiting: { $ref: "#/components/schemas/Counts" }
        recentRounds: { type: array, items: { $ref: "#/components/schemas/Round" } }
        onTime: { type: number, description: The level of --on-time that is in force. }
        learned: { $ref: "#/components/schemas/Learned" }
        now: { type: integer }
        shownWorkers: { type: integer }
        shownTasks: { type: integer }
        timeline: { type: object }
        places: { type: object }
        map:
          type: object
          properties:
            workers: { type: array, items: { type: object }, description: "Each has its id, state, place as at, sensors, and the lines of its route. Where they apply, it also has its base, leftSeconds, the lines toBase, the stop that is under way, its nextStop and leaveAt." }
            tasks:
              type: array
              items:
                type: object
                required: [id, state]
                properties:
                  id: { type: string }
                  state: { type: string, enum: [waiting, planned, assigned] }
                  at: { type: array, items: { type: number }, description: Its latitude and longitude. }
                  urgent: { type: boolean }
                  after: { type: string, description: The task that it still waits for. }
                  seriesId: { type: string, description: Of a visit. Its site. }
                  deadline: { type: integer, description: In epoch milliseconds. }
                  workerId: { type: string, description: Who has it or is planned for it. }
                  reason: { $ref: "#/components/schemas/Reason" }
                  why: { type: string, description: "In a few plain words, why it has no place in the plan." }
            sites:
              type: array
              description: Up to 10,000, in the order in which they went or will go stale.
              items:
                type: object
                required: [id, periodSeconds, fresh]
                properties:
                  id: { type: string }
                  at: { type: array, items: { type: number } }
                  periodSeconds: { type: integer }
                  ageSeconds: { type: integer }
                  fresh: { type: boolean }
                  result: { type: string, description: "The last one, cut to 80 characters." }
        counts:
          type: object
          description: All live tasks that are no visits, by their states on the map.
          properties:
            waiting: { type: integer }
            planned: { type: integer }
            assigned: { type: integer }
        sensors: { type: array, items: { type: object }, description: As in WorkerSetup. }
        offShift: { type: array, items: { type: string }, description: Up to 500 remembered workers that are offline. }
        attention:
          type: object
          required: [count, counts, items]
          properties:
            count: { type: integer }
            counts: { type: object, additionalProperties: { type: integer }, description: For each kind that has any. }
            items: { type: array, items: { $ref: "#/components/schemas/Concern" }, description: "Up to 200, the most pressing first." }
    Concern:
      type: object
      required: [kind, id, words]
      properties:
        kind: { type: string, enum: [SET_ASIDE, BATTERY, DEADLINE, SILENT, LATE, NO_WORKERS, STUCK, STALE] }
        id: { type: string, description: "The zone, task, worker or site." }
        words: { type: string, description: The cause in one or two sentences. Its instants are in ISO 8601. }
        deadline: { type: string, format: date-time }
        willMiss: { type: boolean }
        readings: { type: integer, description: How many a task with a deadline asks for. }
        lacksWorkers: { type: boolean, description: Present and true if everyone that could do it has another of its readings. }
        expectedEnd: { type: string, format: date-time }
        chanceOnTime: { type: number }
        workerId: { type: string, description: "Who has the task or is planned for it, or is on the way to the site." }
        plannedFor: { type: string, description: "Of a site. Who is planned for its visit, and has not set off." }
        reason: { $ref: "#/components/schemas/Reason" }
        priority: { type: integer }
        revision: { type: integer, description: "Of the task or site, or of a late worker's task." }
        assignTo: { type: string }
        sensors: { type: array, items: { type: string }, description: "Those lacking, or all that it needs if no one has them together." }
        waitsFor: { type: string }
        seriesId: { type: string, description: Of a visit. Its site. }
        ageSeconds: { type: integer }
        tasks: { type: integer, description: How many wait for a worker to come online. }
        taskId: { type: string, description: "The task or stop that a worker is late with, or the stop that its battery falls short of." }
        stop: { type: string, enum: [BREAK, RETURN, RECHARGE], description: Present if that is a stop. }
        flatAt: { type: string, format: date-time }
        timeOutAt: { type: string, format: date-time }
        since: { type: string, format: date-time }
        cause: { type: string, description: What failed in a zone that is set aside. }
    Rejected:
      type: object
      required: [rejected]
      properties:
        rejected: { type: array, items: { $ref: "#/components/schemas/Rejection" } }
    Rejection:
      type: object
      required: [time, reason, topic, partition, offset]
      properties:
        type: { type: string }
        time: { type: string, format: date-time }
        zone: { type: string }
        reason: { type: string }
        topic: { type: string }
        partition: { type: integer }
        offset: { type: integer }
        truncated: { type: boolean }
