import { fail } from "../core/errors";
import { messages } from "../core/messages";
import type { Emitter } from "../core/model";
import { describe } from "../core/state";
import { type UserFunction, weakMap } from "../core/tables";
import { cancelThread } from "../core/threads";

const MIN_LIMIT = 8;

export class Connection {
	public Connected = true;

	constructor(
		/** A function, or a thread in `Wait`. */
		public handler: UserFunction | thread | undefined,
		public readonly once: boolean,
		/** Weak, or holding a connection would keep the other handlers alive, and all that they refer to. */
		private readonly home: Map<"signal", Signal>,
	) {}

	public Disconnect(): void {
		if (!this.Connected) return;
		this.Connected = false;
		this.handler = undefined;
		this.home.get("signal")?.onDisconnected();
	}
}

// The very same function: that is how cleanup tells a connection from an object that can also disconnect.
rawset(Connection, "Destroy", rawget(Connection, "Disconnect"));

/** Passes its values by reference, at once, to each handler in the order connected. */
export class Signal implements Emitter {
	/** Only ever appended to or replaced, so a `fire` that is under way keeps a list that it can trust. */
	private connections: Connection[] = [];
	private disconnected = 0;
	private limit = MIN_LIMIT;
	private closed = false;
	private readonly home = weakMap<"signal", Signal>("v");

	constructor(
		private readonly className: string,
		private readonly key: unknown,
	) {
		this.home.set("signal", this);
	}

	public Connect(handler: unknown): Connection {
		return this.add(this.checked(handler), false);
	}

	public Once(handler: unknown): Connection {
		return this.add(this.checked(handler), true);
	}

	public Wait(): LuaTuple<[unknown, unknown]> {
		if (this.closed) fail(this.className, this.key, messages.destroyed);
		const connection = this.add(coroutine.running(), true);
		const [value, old] = coroutine.yield();
		connection.Disconnect(); // in case something else resumed the thread
		return $tuple(value, old);
	}

	public fire(value?: unknown, old?: unknown): void {
		const connections = this.connections;
		for (const index of $range(1, connections.size())) {
			const connection = connections[index - 1];
			const handler = connection.handler;
			if (handler === undefined) continue;
			if (connection.once) connection.Disconnect();
			if (!typeIs(handler, "thread") || coroutine.status(handler) === "suspended") {
				task.spawn(handler as UserFunction, value, old);
			}
		}
	}

	/** Disconnects every handler, and cancels the threads in `Wait`. */
	public close(): void {
		this.closed = true;
		for (const connection of this.connections) {
			const handler = connection.handler;
			connection.Disconnect();
			if (typeIs(handler, "thread") && coroutine.status(handler) === "suspended") cancelThread(handler);
		}
	}

	public onDisconnected(): void {
		this.disconnected += 1;
		if (this.disconnected * 2 > this.connections.size()) this.compact();
	}

	private checked(handler: unknown): UserFunction {
		if (typeIs(handler, "function")) return handler;
		fail(this.className, this.key, messages.badArgument.format(describe(handler), "a function to connect"));
	}

	private add(handler: UserFunction | thread, once: boolean): Connection {
		const connection = new Connection(handler, once, this.home);
		if (this.closed) connection.Disconnect();
		else if (this.connections.push(connection) >= this.limit) this.compact();
		return connection;
	}

	/** Also drops waiting threads that were cancelled, which have no way to disconnect. */
	private compact(): void {
		this.connections = this.connections.filter(({ handler }) =>
			typeIs(handler, "thread") ? coroutine.status(handler) !== "dead" : handler !== undefined,
		);
		this.disconnected = 0;
		this.limit = math.max(MIN_LIMIT, this.connections.size() * 2);
	}
}
