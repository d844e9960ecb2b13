// An enemy hierarchy in TypeScript: an abstract base, properties, and a hook at each level.
import Classify from "@rbxts/classify";

abstract class Enemy extends Classify.Base {
	protected readonly body = new Instance("Part");
	protected health: number;

	@Classify.property({ bindTarget: "body" })
	public Color!: Color3;

	@Classify.property({
		internal: "health",
		set: (enemy, health) => {
			if (health <= 0) enemy.Destroy();
		},
	})
	public Health!: number;

	constructor(health: number) {
		super();
		this.health = health;
		this.body.Parent = game.GetService("Workspace");
	}

	public abstract taunt(): string;

	protected override _onDestroy(): void {
		print(`${this.ClassName} is gone`);
	}
}

class Slime extends Enemy {
	constructor() {
		super(10);
		this.Color = new Color3(0, 1, 0);
	}

	public taunt(): string {
		return "Blub";
	}
}

class SlimeKing extends Enemy {
	constructor() {
		super(100);
		// Slimes that die first drop off the list by themselves. The rest go with their king.
		this.GetPropertyChangedSignal("Health").Connect(() => print(this._markTrash(new Slime()).taunt()));
	}

	public taunt(): string {
		return `I still have ${this.Health} health`;
	}

	protected override _onDestroy(): void {
		print("The king drops his crown");
	}
}

const king = new SlimeKing();
king.Health -= 60; //> Blub
print(king.taunt()); //> I still have 40 health

king.Health -= 60;
//> The king drops his crown
//> SlimeKing is gone
//> Slime is gone
print(game.GetService("Workspace").FindFirstChild("Part")); //> nil
