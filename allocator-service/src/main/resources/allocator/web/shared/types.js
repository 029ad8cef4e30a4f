// The shapes of the API's answers, for the type checker.

/**
 * @typedef {{ taskId: string, start: string, end: string, phase: string, travelSeconds?: number, lat?: number,
 *   lon?: number, sensors: string[], revision: number, payload?: string }} Stop
 * @typedef {{ workerId: string, state: string, explanation: string, queue: Stop[], tentative?: Stop[], silent?: boolean,
 *   late?: boolean, freeAt?: string, resumeFrom: string, shift?: { start: string, onlineUntil: string, asked: boolean,
 *   willing: boolean, possibility?: number, sensors: string[] } }} WorkerView
 * @typedef {{ time: string, event: string, workerId?: string, reason?: string, revision?: number,
 *   note?: string }} Happening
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
