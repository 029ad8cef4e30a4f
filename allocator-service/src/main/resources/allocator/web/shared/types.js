// The shapes of the API's answers, for the type checker.

/**
 * @typedef {"BREAK" | "RETURN" | "RECHARGE"} StopKind
 * @typedef {{ stop: StopKind, start: string, end: string, travelSeconds?: number, lat?: number,
 *   lon?: number }} PlannedStop
 * @typedef {{ enduranceSeconds: number, leftSeconds: number, flatAt?: string, lat: number, lon: number }} Battery
 * @typedef {{ taskId: string, start: string, end: string, phase: string, travelSeconds?: number, lat?: number,
 *   lon?: number, sensors: string[], revision: number, payload?: string, deadline?: string,
 *   priority?: number, stop?: StopKind }} Stop an item of a route: a task, unless it has `stop`
 * @typedef {{ taskId: string, fate: "HELD" | "COMPLETED" | "ASSUMED" | "REVOKED" | "UNKNOWN", state?: string,
 *   reason?: string, moved?: boolean, mayReport?: boolean, completedAt?: string }} Fate
 * @typedef {{ start: string, onlineUntil: string, endedAt?: string, asked: boolean, willing: boolean,
 *   possibility?: number, maxExtensionSeconds?: number, sensors: string[], lat?: number, lon?: number,
 *   speedKmh?: number, online?: object, breaks?: object[] }} Shift
 * @typedef {{ workerId: string, state: string, explanation: string, words?: string, queue: Stop[], tentative?: Stop[],
 *   silent?: boolean, silentSince?: string, late?: boolean, freeAt?: string, timeOutAt?: string, offRoad?: boolean,
 *   setAside?: object, position?: { time: string, lat: number, lon: number }, resumeFrom: string, shift?: Shift,
 *   question?: { overtimeSeconds?: number }, about?: Fate[], battery?: Battery, plannedStops?: PlannedStop[],
 *   leaveAt?: string }} WorkerView
 * @typedef {{ name: string, tasks: number }} KnownSensor
 * @typedef {{ sensors: KnownSensor[], takesResults: boolean, tiles?: string, credit: string }} WorkerSetup
 * @typedef {{ field: string, from: unknown, to: unknown }} Change
 * @typedef {{ time: string, event: string, workerId?: string, reason?: string, revision?: number, note?: string,
 *   by?: string, changes?: Change[] }} Happening
 * @typedef {{ workerId: string, end: string, result?: string, metersAway?: number }} Reading
 * @typedef {{ state: string, workerId?: string, start?: string, end?: string, result?: string, metersAway?: number,
 *   tentative?: { workerId: string, start: string, end: string } }} Part
 * @typedef {Part & { taskId: string, explanation: string, words?: string, durationSeconds?: number, priority?: number,
 *   deadline?: string, notBefore?: string, lat?: number, lon?: number, sensors?: string[], revision?: number,
 *   assignTo?: string, readings?: number, payload?: string, history: Happening[], repeatSeconds?: number,
 *   repeatUntil?: string, after?: string, seriesId?: string, lastResults?: Reading[], lateResults?: Reading[],
 *   eachReading?: Part[], nextVisit?: Part & { taskId: string }, ageSeconds?: number,
 *   chanceOnTime?: number, stop?: StopKind }} TaskView
 * @typedef {{ id: string, state: string, at?: number[], sensors?: string[], published: number[],
 *   tentative: number[], base?: number[], toBase?: number[][], leftSeconds?: number, stop?: StopKind,
 *   nextStop?: { stop: StopKind, start: number }, leaveAt?: number }} MapWorker
 * @typedef {{ id: string, state: string, at?: number[], reason?: string, why?: string, urgent?: boolean,
 *   seriesId?: string, deadline?: number, workerId?: string, after?: string }} MapTask
 * @typedef {{ id: string, at?: number[], periodSeconds: number, ageSeconds?: number, fresh: boolean,
 *   result?: string }} MapSite
 * @typedef {{ kind: "SET_ASIDE" | "DEADLINE" | "STUCK" | "NO_WORKERS" | "STALE" | "LATE" | "SILENT" | "BATTERY",
 *   id: string, stop?: StopKind,
 *   words: string, deadline?: string, willMiss?: boolean, workerId?: string, taskId?: string, reason?: string,
 *   priority?: number, assignTo?: string, waitsFor?: string, seriesId?: string, sensors?: string[],
 *   readings?: number, lacksWorkers?: boolean }} Concern
 * @typedef {{ round: number, totalEfficiency: number, upperBound: number, totalCost: number,
 *   initialCost: number, totalValue?: number, valueBound?: number, shareServed?: number }} RoundSummary
 * @typedef {{ zone: string, round: number, onlineWorkers: number, assignedTasks: number, mode: string,
 *   tentativeTasks: number, waitingTasks: number, sites?: number, freshSites?: number, setAside?: object }} Totals
 * @typedef {Totals & { now: number, shownWorkers: number, shownTasks: number,
 *   timeline: Omit<TimelineChart, "kind" | "dated">, recentRounds: RoundSummary[],
 *   map: { workers: MapWorker[], tasks: MapTask[], sites?: MapSite[] }, attention?: { count: number, items: Concern[] },
 *   counts?: { waiting: number, planned: number, assigned: number }, sensors?: KnownSensor[],
 *   offShift?: string[] }} Board
 * @typedef {"done" | "late" | "expired" | "cancelled"} Ending
 * @typedef {{ taskId: string, kind: Ending, time: string, deadline?: string, reason?: string, readings: Reading[],
 *   lateResults?: Reading[] }} Ended
 * @typedef {{ mayWrite: boolean, tiles?: string, credit: string, bounds?: number[], notice?: string,
 *   publicUrl?: string, name?: string }} Setup
 * @typedef {{ kind: "task" | "worker", id: string }} Choice
 * @typedef {Choice & { zone: string }} Subject
 */

export const TYPES_ONLY = true;
