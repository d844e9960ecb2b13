import Classify from "@rbxts/classify";
import { expectSame } from "../support/checks";
import { defineTable, make, WAYS } from "../support/classes";
import { collect, IS_HEADLESS, isolated } from "../support/memory";
import { capture } from "../support/probes";

/** The script and line of the caller. */
function here(): string {
	const [source, line] = debug.info(2, "sl");
	return `${source}:${line}`;
}

export = () => {
	beforeEach(() => Classify.trackLeaks(true));
	afterEach(() => Classify.trackLeaks(false));

	for (const [way, define] of WAYS) {
		describe(way, () => {
			it("counts live objects by the line that called the constructor, largest first", () => {
				const Super = define({ __classname: "Super" });
				const Coin = define({ __classname: "Coin" }, (it) => it._inherit(Super));
				const [one, oneSite] = [Coin.new(), here()];
				const [many, manySite] = [[Coin.new(), Coin.new(), Coin.new()], here()];
				many[0].Destroy();
				expectSame(Classify.getLeakReport(), [
					{ className: "Coin", site: manySite, alive: 2, abandoned: 0 },
					{ className: "Coin", site: oneSite, alive: 1, abandoned: 0 },
				]);
				for (const coin of [one, ...many]) coin.Destroy();
				expectSame(Classify.getLeakReport(), []);
			});

			(IS_HEADLESS ? it : itSKIP)("counts objects that were collected without Destroy", () => {
				const Coin = define();
				isolated(() => [Coin.new(), Coin.new(), Coin.new()][0].Destroy());
				collect();
				const [row] = Classify.getLeakReport();
				expectSame([row.alive, row.abandoned], [0, 2]);
			});
		});
	}

	it("finds the caller of a constructor with another name, or the line that called Classify", () => {
		const Coin = { create: (): object => Classify(Coin) };
		const [first, firstSite] = [Coin.create(), here()];
		const Direct = { __classname: "Direct" };
		const [second, secondSite] = [Classify(Direct), here()];
		const sites = Classify.getLeakReport().map((row) => row.site);
		expectSame(sites, [firstSite, secondSite]);
		expect(first).never.to.equal(second);
	});

	it("records nothing while off, keeps the report until it is on again, and skips lite objects", () => {
		const Coin = defineTable();
		const kept = [Coin.new(), make(Coin, true)];
		Classify.trackLeaks(false);
		kept.push(Coin.new());
		expectSame(
			Classify.getLeakReport().map((row) => row.alive),
			[1],
		);
		Classify.trackLeaks(true);
		kept[0].Destroy();
		expectSame(Classify.getLeakReport(), []);
	});

	it("records a class that made objects before tracking began", () => {
		const Coin = defineTable();
		Classify.trackLeaks(false);
		const kept = [Coin.new()];
		Classify.trackLeaks(true);
		kept.push(Coin.new());
		expect(Classify.getLeakReport()[0].alive).to.equal(kept.size() - 1);
	});

	it("prints an aligned table", () => {
		const [coin, site] = [defineTable({ __classname: "GoldCoin" }).new(), here()];
		expectSame(capture(Classify.printLeakReport).prints, [
			`Classify leak report:\n  Class     Alive  Abandoned  Made at\n  GoldCoin  1      0          ${site}`,
		]);
		coin.Destroy();
		expectSame(capture(Classify.printLeakReport).prints, [
			"Classify leak report: every tracked object was destroyed.",
		]);
	});
};
