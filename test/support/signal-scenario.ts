/** Random writes, outside changes and listeners on one object. Each listener's changes must form a chain. */
import Classify from "@rbxts/classify";
import { type Members, type Subject, WAYS } from "./classes";
import { capture, settle } from "./probes";
import { Random } from "./random";

interface Listener {
	readonly label: string;
	readonly name: string;
	connection?: Classify.Connection;
	/** The value that it holds to be present. */
	value: unknown;
}

const number = (object: Subject, name: string) => object[name] as number;

const __properties: Members["__properties"] = {
	Stored: "_stored",
	Clamped: {
		get: (it: Subject) => it._clamped,
		set: (it: Subject, value: unknown) => (it._clamped = math.min(value as number, 2)),
	},
	Echoed: { internal: "_echoed", set: (it: Subject, value: unknown) => (it.field = value) },
	Value: { bindTarget: "_target" },
	Level: { bindAttribute: "_target" },
	Heat: { default: 1, coerce: (_: Subject, value: unknown) => math.min(value as number, 2) },
	Price: {
		bindAttribute: "_target",
		default: 1,
		coerce: (_: Subject, value: unknown) => math.min(value as number, 2),
	},
	Cost: { get: (it: Subject) => number(it, "Heat") + number(it, "Price"), dependsOn: ["Heat", "Price"] },
	Sum: {
		get: (it: Subject) => number(it, "Stored") + number(it, "field") + number(it, "Value"),
		dependsOn: ["Stored", "field", "Value"],
	},
	IsHigh: { get: (it: Subject) => number(it, "Sum") + number(it, "Level") > 5, dependsOn: ["Sum", "Level", "Mood"] },
	Mood: { get: (it: Subject) => `${it.IsHigh} ${it.Clamped}`, dependsOn: ["IsHigh", "Clamped"] },
};
const WRITABLE = ["field", "Stored", "Clamped", "Echoed", "Value", "Level", "Heat", "Price"];
const NAMES = [...WRITABLE, "Cost", "Sum", "IsHigh", "Mood"];
const CLASSES = WAYS.map(([, define]) => define({ __properties }));
const STEPS = 30;

export class SignalScenario extends Random {
	public readonly log: string[] = [];
	private readonly problems: string[] = [];
	private readonly listeners: Listener[] = [];
	private readonly targets = [new Instance("IntValue"), new Instance("IntValue")];
	private readonly object: Subject;
	/** How many more deeds listeners may do in this step, so that they come to an end. */
	private budget = 0;

	constructor(seed: number) {
		super(seed);
		this.object = this.pick(CLASSES).new();
		for (const target of this.targets) target.SetAttribute("Level", 0);
		this.object._target = this.targets[0];
		for (const name of WRITABLE) this.object[name] = 0;
	}

	public run(): void {
		const { warnings } = capture(() => {
			for (const _ of $range(1, STEPS)) {
				this.budget = 4;
				this.act("the test");
				if (this.roll(3) > 0) continue;
				settle();
				this.checkEnds();
				if (!this.problems.isEmpty()) return;
			}
			this.end();
		});
		const [problem] = [...this.problems, ...warnings];
		if (problem !== undefined) throw problem;
	}

	private live(): Listener[] {
		return this.listeners.filter(({ connection }) => connection?.Connected);
	}

	private checkEnds(): void {
		for (const { label, name, value } of this.live()) {
			if (value !== this.object[name]) this.problems.push(`${label} ended on ${value}, not ${this.object[name]}`);
		}
	}

	/** Destroy must report what is still on its way, and the last listener to go must leave no field hidden. */
	private end(): void {
		this.budget = 0;
		if (this.roll(2) === 0) {
			this.object.GetDestroyingSignal().Connect(() => this.checkEnds());
		} else {
			for (const { connection } of this.live()) connection!.Disconnect();
			for (const [key] of pairs(Classify.fields(this.object))) {
				// A property that stores its own value always keeps it outside the table.
				if (key !== "Heat" && rawget(this.object, key) === undefined)
					this.problems.push(`${key} is still hidden`);
			}
		}
		this.object.Destroy();
	}

	private act(actor: string): void {
		const [choice, name, value, target] = [
			this.roll(10),
			this.pick(WRITABLE),
			this.roll(4),
			this.pick(this.targets),
		];
		const note = (deed: string) => this.log.push(`${actor}: ${deed}`);
		if (choice <= 2) {
			note(`${name} = ${value}`);
			this.object[name] = value === 0 && (name === "Heat" || name === "Price") ? undefined : value;
		} else if (choice === 3) {
			note(`target ${this.targets.indexOf(target)} gets the Value, Level or Price ${value}`);
			const member = this.roll(3);
			if (member === 0) target.Value = value;
			else if (member === 1) target.SetAttribute("Level", value);
			else target.SetAttribute("Price", value === 0 ? undefined : value);
		} else if (choice === 4) {
			note(`_target = target ${this.targets.indexOf(target)}`);
			this.object._target = target;
		} else if (choice === 5) {
			note(`_stored = ${value}, and notifies`);
			this.object._stored = value;
			this.object._notifyChanged("Stored");
		} else if (choice === 6 && !this.live().isEmpty()) {
			const { label, connection } = this.pick(this.live());
			note(`disconnects ${label}`);
			connection!.Disconnect();
		} else {
			this.listen(actor, this.pick(NAMES));
		}
	}

	private listen(actor: string, name: string): void {
		const [observes, isBusy] = [this.roll(2) === 0, this.roll(2) === 0];
		const listener: Listener = { label: `listener${this.listeners.size()} of ${name}`, name, value: undefined };
		this.listeners.push(listener);
		this.log.push(`${actor}: ${observes ? "observes with" : "connects"} ${listener.label}`);
		const handler = (value: unknown, old: unknown) => {
			this.log.push(`${listener.label} hears ${value}, from ${old}`);
			if (old !== listener.value || value === old)
				this.problems.push(`${listener.label} had ${listener.value}, and heard ${value} from ${old}`);
			listener.value = value;
			if (!isBusy || this.budget === 0) return;
			this.budget -= 1;
			this.act(listener.label);
		};
		if (observes) {
			listener.connection = this.object.ObserveProperty(name, handler);
		} else {
			// A write may be half done, so it takes the first old value on trust, unless it hears nothing at all.
			let isFirst = true;
			listener.connection = this.object.GetPropertyChangedSignal(name).Connect((value, old) => {
				if (isFirst) listener.value = old;
				isFirst = false;
				handler(value, old);
			});
			if (isFirst) listener.value = this.object[name];
		}
	}
}
