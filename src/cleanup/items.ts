/**
 * Finds and cleans an object's items, for the steps of Destroy. An item's code may yield or throw, so each function
 * here can be run again, and carries on from where it was.
 */
import { usableObject } from "../core/state";
import { couldBeItem, insertNext, isFunction, isInstance, isTable, type Table } from "../core/tables";
import type { Declared } from "../ownership/declarations";
import { By, isConnectionOrThread, mayHaveConnection, type Method } from "../ownership/kinds";
import { forgetIfReusable, rememberItem } from "../ownership/known-items";
import { ownedPartOf } from "../ownership/owned-values";
import { sharedValues, sweptMethod } from "../ownership/sweep";
import { isSweepOn } from "../ownership/switches";
import { cleanBy } from "./clean";
import type { Job } from "./job";
import { forEachItem, forEachOwned, mayOwnMore } from "./owned";
import { addEntry, markAsOwned, markedItems, readEntry } from "./trash";

function cleanItem(job: Job, item: unknown, method: Method): void {
	job.cleaned.add(item);
	job.item = item;
	// These two lines do what `cleanBy` would for the commonest kind of item, and save a call.
	if (method !== "Destroy" || !isTable(item)) return cleanBy(method, item, job.state.shape.name);
	(item as unknown as Instance).Destroy();
	forgetIfReusable(item);
}

/**
 * Handles the declared properties that no field stores, such as a getter. The value that each one gives is marked if
 * the property is owned, and is skipped by the sweep if it is borrowed.
 */
export function settleDeclared(job: Job, declared: Declared): void {
	const state = job.state;
	for (const [name, ownership] of declared) {
		const property = state.shape.properties.get(name);
		if (!property || !property.peek || property.field === name) continue;
		const [ok, value] = pcall(property.peek, state.object);
		if (!ok || !couldBeItem(value) || job.cleaned.has(value)) continue;
		// A default that is not copied is shared by all the class's objects, so it is never cleaned.
		if (rawequal(value, property.handlers.default)) continue;
		const [marked] = markedItems(state);
		if (marked.has(value)) continue;
		if (ownership) markAsOwned(state, ownedPartOf(value, ownership));
		else job.cleaned.add(value);
	}
}

/**
 * Cleans the undeclared fields, including those that are kept outside the object's table. Returns whether it cleaned
 * anything. Classify objects are not cleaned here, but are listed in the job for later.
 *
 * Luau may skip or repeat the keys of a table that changes during a loop. `cleaned` stops a repeat, and the next sweep
 * finds anything that was skipped.
 */
export function sweep(job: Job, fields: Table, declared: Declared | undefined, onlyConnections: boolean): boolean {
	const { state, cleaned } = job;
	let shared: ReadonlySet<unknown> | undefined;
	let found = false;
	for (const [key, value] of pairs(fields)) {
		const valueType = type(value);
		if ((valueType !== "table" && valueType !== "userdata") || cleaned.has(value)) continue;
		if ((declared && declared.has(key)) || (onlyConnections && isInstance(value))) continue;
		const method = sweptMethod(value);
		if (method === undefined || (onlyConnections && !isConnectionOrThread(method))) continue;
		if (!shared) {
			if (!isSweepOn(state.object, state)) return false;
			shared = sharedValues(state);
		}
		if (shared.has(value)) continue;
		if (method !== "Destroy" || !usableObject(value)) {
			found = true;
			rememberItem(value);
			cleanItem(job, value, method);
		} else if (job.objects) {
			job.objects.push(value as defined);
		} else {
			job.objects = [value as defined];
		}
	}
	if (!rawequal(fields, state.object)) return found;
	if (state.hidden && sweep(job, state.hidden, declared, onlyConnections)) found = true;
	if (state.unnamedValues && sweep(job, state.unnamedValues, undefined, onlyConnections)) found = true;
	return found;
}

function cleanIfConnectionOrThread(job: Job, item: unknown, method: Method | undefined): void {
	if (isConnectionOrThread(method) && !job.cleaned.has(item)) cleanItem(job, item, method!);
}

/** Cleans every connection and thread, marked or in a field. */
export function cleanConnections(job: Job, declared: Declared | undefined): void {
	const state = job.state;
	if (state.trash) {
		for (const entry of state.trash) {
			if (isFunction(entry)) continue;
			const [item, method] = readEntry(state, entry);
			cleanIfConnectionOrThread(job, item, method);
		}
	}
	const [isLenient, mayHave] = pcall(mayHaveConnection, state.object);
	if (!isLenient || mayHave || state.hidden || state.unnamedValues) sweep(job, state.object, declared, true);
	if (mayOwnMore(state, declared))
		forEachOwned(state, declared, (item, method) => cleanIfConnectionOrThread(job, item, method));
}

export function hasMarked(job: Job): boolean {
	const trash = job.state.trash;
	return trash !== undefined && job.started < trash.size();
}

/** Cleans the rest of the marked trash in order, with any that is marked meanwhile. */
export function cleanMarked(job: Job, trash: defined[]): void {
	const { state, cleaned } = job;
	let place = job.started;
	while (place < trash.size() && !job.postponed) {
		const entry = trash[place];
		place += 1;
		job.started = place;
		// A function runs once for each mark: Luau may give the same closure for two evaluations of one expression.
		if (isFunction(entry)) {
			cleaned.add(entry);
			job.item = entry;
			entry();
			continue;
		}
		const [item, method] = readEntry(state, entry);
		if (item === undefined || (cleaned.has(item) && method !== By.Calling)) continue;
		cleaned.add(item);
		if (method === By.Contents) {
			const contents: defined[] = [];
			forEachItem(item, method, (inner) => {
				contents.push(inner);
			});
			place = insertNext(trash, place, contents);
			job.started = place;
		} else if (method !== undefined) {
			cleanItem(job, item, method);
		}
	}
}

/** Destroys the Classify objects that the sweep listed, starting after any that are done. */
export function cleanObjects(job: Job, objects: defined[]): void {
	for (const place of $range((job.startedObjects ?? 0) + 1, objects.size())) {
		if (job.postponed) return;
		job.startedObjects = place;
		const object = objects[place - 1];
		if (!job.cleaned.has(object)) cleanItem(job, object, "Destroy");
	}
	job.startedObjects = undefined;
}

/**
 * Adds what is declared owned to the trash, in two turns. Other libraries' tables go first. The rest is added by a
 * later call, once those tables and the swept Classify objects have been cleaned.
 */
export function markOwned(job: Job, declared: Declared | undefined): void {
	const state = job.state;
	const rest: defined[] = [];
	// The items of a list are cleaned in order, so a table waits for the second turn if an earlier item of its list
	// does.
	let waitingList: Table | undefined;
	forEachOwned(state, declared, (item, _, container, key) => {
		if (job.cleaned.has(item)) return;
		const list = typeIs(key, "number") ? container : undefined;
		if (isTable(item) && !usableObject(item) && (!list || !rawequal(list, waitingList)))
			return addEntry(state, item);
		rest.push(item);
		if (list) waitingList = list;
	});
	if (!hasMarked(job) && !job.objects) for (const item of rest) addEntry(state, item);
}
