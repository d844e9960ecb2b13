/** A signal passes its values by reference, at once, to each handler in the order connected. */
import { fail } from "../core/errors";
import { messages } from "../core/messages";
import { failArgument } from "../core/state";
import {
	type Arguments,
	isFunction,
	isThread,
	metaField,
	pack,
	spread,
	type UserFunction,
	type Weak,
	weakly,
	withMetatable,
} from "../core/tables";
import { cancelThread, enclosingTask } from "../threads/tasks";

export interface Connection {
	Connected: boolean;
	/** A function, or a thread in `Wait`. It is nil once disconnected. */
	handler: UserFunction | thread | undefined;
	readonly once: boolean;
	/** The number of the last fire that this connection has been given, or was made too late for. */
	heard: number;
	/**
	 * This is weak. Otherwise holding one connection would keep the signal's other handlers alive, and all that they
	 * refer to.
	 */
	readonly signal: Weak<Signal>;
}

// These fields use false rather than nil, because reading an absent key would go on to the metatable, which is slower.
export interface Signal {
	/** What errors call it. */
	readonly className: string;
	readonly key: unknown;
	/**
	 * This list is only appended to or replaced, never edited, so a fire that is under way can keep looping over it.
	 */
	connections: Connection[];
	disconnected: number;
	/** The length at which the list is next compacted. */
	limit: number;
	closed: boolean;
	/** Fires are numbered. `fired` is the last one that was made, and `begun` is the last whose delivery has begun. */
	fired: number;
	begun: number;
	/**
	 * `current` has the values of the fire that is being delivered. `queue` has those of the fires that wait their
	 * turn, by number.
	 */
	current: Arguments | false;
	readonly queue: Map<number, Arguments>;
	/**
	 * Once the handlers have passed one of the limits on firing again, the text of that limit. Any further fire is then
	 * an error.
	 */
	passedLimit: string | false;
	/** Whether a fire has been refused during the handler call that is under way. */
	hasRefused: boolean;
	/** While a queued fire is being delivered, the number of the last fire that may join the queue. */
	queueEnd: number;
	/** The thread that is delivering. */
	firing: thread | false;
	/** While a `Once` or a `Wait` is being called back: what `fired` was when it began. */
	resumedAt: number | false;
	weakSelf?: Weak<Signal>;
	/** Called before a handler is connected, and when the last one has gone. */
	onConnect?: (signal: never) => void;
	onIdle?: (signal: never) => void;
}

const MIN_LIMIT = 8;

// Handlers may fire their own signal again, and nothing shows in advance whether that will end, so there are three
// limits. A round is all the fires that the previous round's handlers made. The limits are on the number of rounds, on
// how many fires cause further fires, and on how many are queued at once, not counting the first round.
const MAX_ROUNDS = 10_000;
const MAX_FIRES_THAT_REFIRE = 200_000;
const MAX_WAITING = 500_000;

function refuseDot(noun: string, method: string): never {
	fail("Classify", method, messages.needsColon, noun, noun, method);
}

/**
 * Drops the disconnected handlers from the list, and any thread in `Wait` that has been cancelled, since that cannot
 * disconnect itself.
 */
function compact(signal: Signal): void {
	const kept: Connection[] = [];
	for (const connection of signal.connections) {
		const handler = connection.handler;
		if (isThread(handler) ? coroutine.status(handler) !== "dead" : handler !== undefined) kept.push(connection);
	}
	signal.connections = kept;
	signal.disconnected = 0;
	signal.limit = math.max(MIN_LIMIT, kept.size() * 2);
}

export function disconnect(connection: Connection): void {
	if (metaField(connection, "Disconnect") !== disconnect) refuseDot("connection", "Disconnect");
	if (!connection.Connected) return;
	connection.Connected = false;
	connection.handler = undefined;
	const signal = connection.signal.value;
	if (!signal) return;
	signal.disconnected += 1;
	if (signal.disconnected * 2 > signal.connections.size()) compact(signal);
	if (signal.connections.isEmpty() && signal.onIdle) signal.onIdle(signal as never);
}

// Both names have the same function, which is how cleanup tells a connection from an object that can also disconnect.
const CONNECTION = { Disconnect: disconnect, Destroy: disconnect, __tostring: () => "Connection" };
rawset(CONNECTION, "__index", CONNECTION);

export function connect(signal: Signal, handler: UserFunction | thread, once: boolean): Connection {
	// A loop on `Wait` or `Once` reconnects while later fires are queued, and must still hear them. That is not so if
	// it has made a newer fire itself.
	const keepsPlace = once && signal.resumedAt === signal.fired;
	if (signal.onConnect && !signal.closed) signal.onConnect(signal as never);
	signal.weakSelf ??= weakly(signal);
	const isOpen = !signal.closed;
	const heard = keepsPlace ? signal.begun : signal.fired;
	const connection = {
		Connected: isOpen,
		handler: isOpen ? handler : undefined,
		once,
		heard,
		signal: signal.weakSelf,
	};
	if (isOpen) {
		signal.connections.push(connection);
		if (signal.connections.size() >= signal.limit) compact(signal);
	}
	return withMetatable(connection, CONNECTION);
}

/** Gives one fire to each handler that has not had it. */
function deliver(signal: Signal, number: number, ...varargs: unknown[]): void {
	for (const connection of signal.connections) {
		const handler = connection.handler;
		if (!handler || connection.heard >= number) continue;
		connection.heard = number;
		if (connection.once) {
			disconnect(connection);
			signal.resumedAt = signal.fired;
			if (!isThread(handler) || coroutine.status(handler) === "suspended")
				task.spawn(handler as UserFunction, ...varargs);
			signal.resumedAt = false;
		} else {
			task.spawn(handler as UserFunction, ...varargs);
		}
		if (signal.hasRefused) {
			// This handler has hit a limit, and would only throw again for each queued fire. It is given just the last,
			// so that it ends on the true value.
			signal.hasRefused = false;
			connection.heard = math.max(number, signal.fired - 1);
		}
	}
}

/**
 * Whether a delivery is under way. One that was cut short, as by a stack overflow, leaves `firing` set, so the thread's
 * status is checked too.
 */
function isFiring(signal: Signal): boolean {
	return signal.firing !== false && coroutine.status(signal.firing) === "normal";
}

/** Stops handlers that fire for ever, with an error in the one that tries next. */
export function refuseRunaway(signal: Signal): void {
	if (signal.passedLimit === false || !isFiring(signal)) return;
	signal.hasRefused = true;
	fail(signal.className, signal.key, messages.runaway, signal.passedLimit);
}

/** Adds a fire to those that wait. */
export function post(signal: Signal, ...varargs: unknown[]): void {
	refuseRunaway(signal);
	signal.fired += 1;
	signal.queue.set(signal.fired, pack(...varargs));
	if (signal.fired >= signal.queueEnd) signal.passedLimit = `${MAX_WAITING} fires waiting at once`;
}

/** Delivers the rest of the present fire, if there is one, then those that wait, and any that their handlers add. */
export function flush(signal: Signal): void {
	if (signal.begun === signal.fired) return;
	const outer = isFiring(signal) && signal.firing;
	signal.firing = coroutine.running();
	let values = signal.current;
	const firstEnd = signal.fired;
	let [rounds, roundEnd, refires] = [0, signal.begun, 0];
	while (values !== false || signal.begun < signal.fired) {
		if (values === false) {
			const number = signal.begun + 1;
			values = signal.queue.get(number)!;
			signal.queue.delete(number);
			signal.begun = number;
			signal.current = values;
		}
		const fired = signal.fired;
		if (signal.begun > roundEnd) [rounds, roundEnd] = [rounds + 1, fired];
		signal.queueEnd = math.max(signal.begun, firstEnd) + MAX_WAITING;
		deliver(signal, signal.begun, ...spread(values, 1, values.n));
		if (signal.fired > fired) refires += 1;
		if (signal.passedLimit === false) {
			if (rounds >= MAX_ROUNDS) signal.passedLimit = `${MAX_ROUNDS} rounds of fires`;
			else if (refires >= MAX_FIRES_THAT_REFIRE)
				signal.passedLimit = `${MAX_FIRES_THAT_REFIRE} fires that lead to others`;
		}
		signal.current = false;
		values = false;
	}
	signal.passedLimit = false;
	signal.queueEnd = math.huge;
	signal.firing = outer;
}

/** Delivers the fires that wait, unless an outer call is going to. */
export function drain(signal: Signal): void {
	if (!isFiring(signal)) flush(signal);
}

/** A fire from inside a handler waits its turn, so that every handler hears the same order. */
export function fire(signal: Signal, ...varargs: unknown[]): void {
	if (metaField(signal, "Wait") !== waitFor) refuseDot("event", "Fire");
	if (signal.firing !== false || signal.begun < signal.fired) {
		if (!signal.closed) post(signal, ...varargs);
		drain(signal);
		return;
	}
	const number = signal.fired + 1;
	signal.fired = number;
	signal.begun = number;
	signal.firing = coroutine.running();
	// The values are kept only if there is a second handler, since the first may close the signal, and the rest must
	// then still hear this fire.
	if (signal.connections.size() > 1) signal.current = pack(...varargs);
	deliver(signal, number, ...varargs);
	signal.current = false;
	signal.firing = false;
	if (signal.begun < signal.fired) flush(signal);
}

/**
 * Calls one handler now, as `ObserveProperty` does. Any fire that it causes is delivered after it returns, so that it
 * cannot end on an older value.
 */
export function callFirst(signal: Signal, handler: UserFunction, value: unknown): void {
	const outer = isFiring(signal) && signal.firing;
	signal.firing = coroutine.running();
	task.spawn(handler, value, undefined);
	signal.firing = outer;
	drain(signal);
}

function checkSignal(signal: Signal, method: string): void {
	if (metaField(signal, "Wait") !== waitFor) refuseDot("signal", method);
}

function checkedConnect(signal: Signal, handler: unknown, method: string): Connection {
	checkSignal(signal, method);
	if (!isFunction(handler)) failArgument(signal.className, signal.key, handler, "a function to connect");
	return connect(signal, handler, method === "Once");
}

function endWait(connection: Connection, ...varargs: unknown[]): LuaTuple<unknown[]> {
	disconnect(connection); // Something other than the signal may have resumed the thread.
	return $tuple(...varargs);
}

function waitFor(signal: Signal): LuaTuple<unknown[]> {
	checkSignal(signal, "Wait");
	const connection = connect(signal, coroutine.running(), true);
	if (!connection.Connected)
		fail(signal.className, signal.key, isEvent(signal) ? messages.eventDestroyed : messages.destroyedForGood);
	return endWait(connection, ...coroutine.yield());
}

/** Disconnects every handler, and cancels the threads in `Wait`. */
function disconnectAll(signal: Signal): void {
	checkSignal(signal, "DisconnectAll");
	for (const connection of signal.connections) {
		const handler = connection.handler;
		disconnect(connection);
		if (!isThread(handler) || coroutine.status(handler) !== "suspended") continue;
		const work = connection.heard < signal.begun && enclosingTask(coroutine.running());
		if (work) work.cutShort = signal;
		cancelThread(handler);
	}
}

export function close(signal: Signal): void {
	checkSignal(signal, "Destroy");
	signal.closed = true;
	flush(signal);
	disconnectAll(signal);
}

const SIGNAL = {
	Connect: (signal: Signal, handler: unknown) => checkedConnect(signal, handler, "Connect"),
	Once: (signal: Signal, handler: unknown) => checkedConnect(signal, handler, "Once"),
	Wait: waitFor,
	__tostring: () => "Signal",
};
rawset(SIGNAL, "__index", SIGNAL);

const EVENT = table.clone(SIGNAL);
rawset(EVENT, "Fire", fire);
rawset(EVENT, "DisconnectAll", disconnectAll);
rawset(EVENT, "Destroy", close);
rawset(EVENT, "__index", EVENT);

/** A signal that only the library can fire. */
export function createSignal(className: string, key: unknown): Signal {
	const signal = {
		className,
		key,
		connections: [],
		disconnected: 0,
		limit: MIN_LIMIT,
		closed: false,
		fired: 0,
		begun: 0,
		current: false,
		queue: new Map(),
		passedLimit: false,
		hasRefused: false,
		queueEnd: math.huge,
		firing: false,
		resumedAt: false,
	};
	return withMetatable(signal as Signal, SIGNAL);
}

export function isEvent(value: unknown): value is Signal {
	return rawequal(getmetatable(value as object), EVENT);
}

/** `Classify.Event.new()`: a signal that its holder fires, and that a field owns. */
export function createEvent(): Signal {
	return withMetatable(createSignal("Classify", "Event"), EVENT);
}
