import Classify from "@rbxts/classify";
import { expectSame } from "../support/checks";
import { call, defineTable, make } from "../support/classes";
import { isDestroyedInstance, item, changesOf } from "../support/probes";

export = () => {
	let log: string[];
	beforeEach(() => (log = []));

	abstract class Actor extends Classify.Base {
		public static readonly template = new Instance("Part");
		public static readonly all: Actor[] = [];

		protected readonly body = new Instance("Part");
		protected health = 0;

		@Classify.property({ bindTarget: "body" })
		public Transparency!: number;

		@Classify.property({ internal: "health", set: (_, value) => log.push(`health ${value}`) })
		public Health = 10;

		constructor(public readonly title: string) {
			super();
		}

		public abstract speak(): string;

		public describe(): string {
			return this.title;
		}

		public getBody(): Part {
			return this.body;
		}

		protected override _onDestroy(): void {
			log.push("actor");
		}
	}

	class Enemy extends Actor {
		public static __properties: Classify.Properties<Enemy> = { Level: { get: () => 3 } };
		declare public Level: number;

		@Classify.property({ get: (enemy) => enemy.Level * 2 })
		public readonly Damage!: number;

		public speak(): string {
			return "grr";
		}

		protected override _onDestroy(): void {
			log.push("enemy");
		}
	}

	class Boss extends Enemy {
		@Classify.property({ get: () => 99 })
		declare public readonly Damage: number;

		public override describe(): string {
			return `${super.describe()}!`;
		}

		public toString(): string {
			return `Boss ${this.title}`;
		}

		public override Destroy(): void {
			log.push("boss Destroy");
			super.Destroy();
		}

		protected override _onDestroy(): void {
			log.push("boss");
			super._onDestroy();
		}
	}

	it("keeps constructor arguments, super calls, abstract methods and names", () => {
		const [boss, enemy] = [new Boss("Ogre"), new Enemy("Rat")];
		expectSame([boss.describe(), boss.speak(), tostring(boss)], ["Ogre!", "grr", "Boss Ogre"]);
		expectSame([boss.ClassName, enemy.ClassName, tostring(enemy)], ["Boss", "Enemy", "Enemy"]);
	});

	it("keeps instanceof for every ancestor, with or without state", () => {
		const boss = new Boss("Ogre");
		for (const _ of $range(1, 2)) {
			const value: unknown = boss;
			const checks = [
				value instanceof Boss,
				value instanceof Enemy,
				value instanceof Actor,
				value instanceof Classify.Base,
			];
			expectSame(checks, [true, true, true, true]);
			boss.GetPropertyChangedSignal("Health");
		}
		expectSame([new Enemy("Rat") instanceof Boss, {} instanceof Classify.Base], [false, false]);
		expectSame([Classify.isA(boss, Actor), Classify.isA(boss, Classify.Base)], [true, true]);
	});

	it("runs each level's hook once, child first, even through a super call", () => {
		for (const _ of $range(1, 2)) {
			const boss = new Boss("Ogre");
			log = [];
			boss.Destroy();
			expectSame(log, ["boss", "enemy", "boss Destroy", "actor"]);
		}
		const enemy = new Enemy("Rat");
		log = [];
		enemy.Destroy();
		expectSame(log, ["enemy", "actor"]);
	});

	it("cleans fields, and neither copies nor cleans statics", () => {
		const enemy = new Enemy("Rat");
		const body = enemy.getBody();
		expect(rawget(enemy, "all")).to.equal(undefined);
		enemy.Destroy();
		expectSame([isDestroyedInstance(body), isDestroyedInstance(Actor.template)], [true, false]);
	});

	it("declares properties by decorator or static table, and initializes through them", () => {
		const enemy = new Enemy("Rat");
		expectSame([log, enemy.Health, enemy.Level, enemy.Damage], [["health 10"], 10, 3, 6]);
		const changes = changesOf(enemy.GetPropertyChangedSignal("Transparency"));
		enemy.Transparency = 0.5;
		expectSame([enemy.getBody().Transparency, changes], [0.5, ["0.5<0"]]);
	});

	it("overrides a property without affecting the parent", () => {
		expectSame([new Boss("Ogre").Damage, new Enemy("Rat").Damage], [99, 6]);
	});

	it("can be inherited by a class table", () => {
		const child = make({ _onDestroy: () => log.push("child") })._extend(Enemy, "Rat");
		const body = child.getBody();
		expectSame([child.describe(), child.Damage, Classify.isA(child, Actor)], ["Rat", 6, true]);
		log = [];
		child.Destroy();
		expectSame([log, isDestroyedInstance(body)], [["child", "enemy", "actor"], true]);
	});

	it("can inherit a class table", () => {
		const Flying = defineTable({ fly: () => "flap", _onDestroy: () => log.push("flying") });
		class Bat extends Enemy {
			constructor() {
				super("Bat");
				this._inherit(Flying);
			}
		}
		const bat = new Bat();
		expectSame([call(bat, "fly"), bat.speak(), (bat as unknown) instanceof Actor], ["flap", "grr", true]);
		log = [];
		bat.Destroy();
		expectSame(log, ["enemy", "actor", "flying"]);
	});

	it("takes both switches as statics, which pass to a subclass and are no fields", () => {
		class Oven extends Classify.Base {
			public static UsableAfterDestroy = true;
			public static SelfCleaningEnabled = false;
			public readonly tray = item();
		}
		class Kiln extends Oven {}
		for (const object of [new Oven(), new Kiln()]) {
			expectSame(Classify.fields(object), { tray: object.tray });
			object.Destroy();
			expectSame([object.Destroyed, object.tray.cleaned], [true, 0]);
		}
	});
};
