// Flamework services that extend Classify.Base, one of them observed by another.
import { Dependency, Flamework, type OnInit, type OnStart, type OnTick, Service } from "@flamework/core";
import Classify from "@rbxts/classify";

@Service()
class Coins extends Classify.Base implements OnStart, OnTick {
	@Classify.property("_total")
	public Total = 0;

	public onStart(): void {
		print("Coins started");
	}

	public onTick(): void {
		if (this.Total < 2) this.Total += 1;
	}
}

@Service({ loadOrder: 2 })
class Scores extends Classify.Base implements OnStart {
	public best = 7;

	public onStart(): void {
		print("Scores started");
	}
}

@Service({ loadOrder: 3 })
class Board extends Classify.Base implements OnInit {
	constructor(
		@Classify.borrowed private readonly coins: Coins,
		@Classify.borrowed scores: Scores,
	) {
		super();
		this.scores = scores;
		this._markTrash(scores.ObserveProperty("best", (best) => print(`best ${best}`)));
	}

	public readonly scores: Scores;

	public onInit(): void {
		this._markTrash(this.coins.ObserveProperty("Total", (total) => print(`total ${total}`)));
	}
}

@Service()
class Keys extends Classify.Base {}

@Service()
class Hasty extends Classify.Base {
	constructor(public readonly keys: Keys) {
		super();
	}
}

Flamework.ignite();
//> best 7
//> total 0
//> Coins started
//> Scores started
task.wait(1);
//> total 1
//> total 2

const [coins, scores] = [Dependency<Coins>(), Dependency<Scores>()];
print(Flamework.implements<OnStart>(coins), Flamework.implements<OnStart>(scores)); //> true true
Dependency<Board>().Destroy();
print(coins.Destroyed, scores.Destroyed); //> false false

class Careless extends Classify.Base {
	constructor(public readonly data: Scores) {
		super();
	}
}
new Careless(scores).Destroy();
//> warn: Careless.data: Destroy cleaned Scores, which was made before this object.
//> If it is borrowed, put @Classify.borrowed on data. If not, put @Classify.owned on it.

// These two were made in one frame.
Dependency<Hasty>().Destroy();
//> warn: Hasty.keys: Destroy cleaned Keys, which was made before this object.
//> If it is borrowed, put @Classify.borrowed on keys. If not, put @Classify.owned on it.
