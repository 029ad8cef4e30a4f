// The shapes of the API's answers, for the type checker.

/**
 * @typedef {{ taskId: string, start: string, end: string, phase: string, travelSeconds?: number, lat?: number,
 *   lon?: number, sensors: string[], revision: number, payload?: string, deadline?: string,
 *   priority?: number }} Stop
 * @typedef {{ taskId: string, fate: "HELD" | "COMPLETED" | "ASSUMED" | "REVOKED" | "UNKNOWN", state?: string,
 *   reason?: string, moved?: boolean, mayReport?: boolean, completedAt?: string }} Fate
 * @typedef {{ start: string, onlineUntil: string, endedAt?: string, asked: boolean, willing: boolean,
 *   possibility?: number, maxExtensionSeconds?: number, sensors: string[], lat?: number, lon?: number,
 *   online?: object }} Shift
 * @typedef {{ workerId: string, state: string, explanation: string, queue: Stop[], tentative?: Stop[], silent?: boolean,
 *   silentSince?: string, late?: boolean, freeAt?: string, timeOutAt?: string, offRoad?: boolean, setAside?: object,
 *   resumeFrom: string, shift?: Shift, question?: { overtimeSeconds?: number }, about?: Fate[] }} WorkerView
 * @typedef {{ sensors: { name: string, tasks: number }[], takesResults: boolean, tiles?: string,
 *   credit: string }} WorkerSetup
 * @typedef {{ time: string, event: string, workerId?: string, reason?: string, revision?: number,
 *   note?: string, by?: string }} Happening
 * @typedef {{ workerId: string, end: string, result?: string }} Reading
 * @typedef {{ taskId: string, state: string, explanation: string, durationSeconds?: number, priority?: number,
 *   deadline?: string, notBefore?: string, lat?: number, lon?: number, sensors?: string[], revision?: number,
 *   assignTo?: string, readings?: number, payload?: string, workerId?: string, start?: string, end?: string,
 *   tentative?: { workerId: string }, history: Happening[], result?: string, repeatSeconds?: number, after?: string,
 *   seriesId?: string, lastResults?: Reading[], lateResults?: Reading[] }} TaskView
 * @typedef {{ id: string, state: string, at?: number[], published: number[], tentative: number[] }} MapWorker
 * @typedef {{ id: string, state: string, at?: number[], reason?: string, urgent?: boolean }} MapTask
 * @typedef {{ round: number, totalEfficiency: number, upperBound: number, totalCost: number,
 *   initialCost: number, totalValue?: number, valueBound?: number, shareServed?: number }} RoundSummary
 * @typedef {{ zone: string, round: number, onlineWorkers: number, assignedTasks: number, mode: string,
 *   tentativeTasks: number, waitingTasks: number, shareFresh?: number }} Totals
 * @typedef {Totals & { now: number, shownWorkers: number, shownTasks: number, waiting: Record<string, number>,
 *   timeline: Omit<TimelineChart, "kind" | "dated">, recentRounds: RoundSummary[],
 *   map: { workers: MapWorker[], tasks: MapTask[] } }} Board
 * @typedef {{ mayWrite: boolean, tiles?: string, credit: string, bounds?: number[], notice?: string,
 *   publicUrl?: string }} Setup
 * @typedef {{ kind: "task" | "worker", id: string }} Choice
 */

export const TYPES_ONLY = true;
