import { expectSame, expectText } from "../support/checks";
import { make, type Subject } from "../support/classes";

export = () => {
	it("tells a handler that meets a destroyed object to mark its connection first, which ends the leak", () => {
		for (const isMarked of [false, true]) {
			const [hud, wallet] = [make({}), make({})];
			const errors: string[] = [];
			const conn = wallet.GetPropertyChangedSignal("coins").Connect(() => {
				errors.push(tostring(pcall(() => hud.label)[1]));
			});
			if (isMarked) hud._markTrash(conn);
			hud.Destroy();
			wallet.coins = 1;
			expectSame([conn.Connected, errors.size()], isMarked ? [false, 0] : [true, 1]);
			for (const text of errors) expectText(text, "is destroyed. If a handler or a timer used it, mark that");
		}
	});

	it("tells two objects that are tied both ways to read the present value, which ends the runaway", () => {
		for (const readsPresent of [false, true]) {
			const [slider, volume] = [make({}), make({})];
			const errors: string[] = [];
			const tie = (from: Subject, to: Subject) =>
				from.GetPropertyChangedSignal("level").Connect((passed) => {
					const [ok, thrown] = pcall(() => (to.level = readsPresent ? from.level : passed));
					if (!ok) errors.push(tostring(thrown));
				});
			slider.GetPropertyChangedSignal("level").Connect(() => {
				if ((slider.level as number) > 100) slider.level = 100;
			});
			tie(slider, volume);
			tie(volume, slider);
			slider.level = 150;
			if (readsPresent) expectSame([errors, slider.level, volume.level], [[], 100, 100]);
			else expectText(errors[0], "tied both ways", "must read the present value");
		}
	});
};
