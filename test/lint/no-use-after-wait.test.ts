import { forESLint } from "../../lint/for-eslint";
import { noUseAfterWait } from "../../lint/rules/no-use-after-wait";
import { invalid, tester, valid } from "./tester";

const AWAIT = "await Promise.delay(1)";
const TEST = "if (this.Destroyed) return;";

tester.run("no-use-after-wait", forESLint(noUseAfterWait), {
	valid: valid({
		"a test after each wait": `n = 0; async m() { ${AWAIT}; ${TEST} this.n += 1; task.wait(); if (!this.Destroyed) this.n += 1; }`,
		"a loop that tests": `n = 0; a() { while (!this.Destroyed) { this.n += 1; task.wait(); } } b() { for (const _ of [1]) { task.wait(); if (this.Destroyed === true) break; this.n += 1; } }`,
		"a use before the wait, or on another branch": `n = 0; async m() { this.n += 1; if (coin) { ${AWAIT}; return; } this.n += 1; }`,
		"what a destroyed object still answers to": `class A extends Managed { m() { task.wait(); print(this.instance); this.Destroy(); } }`,
		"a wait on its own signal": `e = new Classify.Event(); n = 0; m() { this.e.Wait(); this.n += 1; }`,
		"a hook, which Destroy waits for": `n = 0; override _onDestroy() { task.wait(); this.n += 1; }`,
		"a thread of its own, and a method that only that calls": `n = 0; a = this._markTrash(task.spawn(() => { task.wait(); this.tick(); })); private tick() { task.wait(); this.n += 1; }`,
		"an async call that is not awaited": `n = 0; async loadAsync() { ${AWAIT}; } m() { this.loadAsync(); this.n += 1; }`,
		"a class that is usable after Destroy": `class A extends Lasting { m() { task.wait(); this.m(); } }`,
		"a Flamework service": `@Service() class A extends Classify.Base { m() { task.wait(); this.m(); } }`,
	}),
	invalid: invalid(
		{
			"a use after an await, once": `n = 0; async m() { ${AWAIT}; «this».n += 1; this.n += 1; }`,
			"a use after a wait": `n = 0; m() { task.wait(1); «this».n += 1; }`,
			"a field that gets what is awaited": `n = 0; async m() { «this».n = ${AWAIT}; }`,
			"a test that is before the last wait": `n = 0; m() { task.wait(); ${TEST} player.CharacterAdded.Wait(); «this».n += 1; }`,
			"the next pass of a loop": `n = 0; m() { while («this».n < 5) task.wait(); }`,
			"a wait in a method that it calls": `n = 0; private pause() { task.wait(); } m() { this.pause(); «this».n += 1; }`,
			"a catch after an await": `n = 0; async m() { try { ${AWAIT}; ${TEST} } catch { «this».n += 1; } }`,
			"a handler that waits": `n = 0; a = part.Touched.Connect(() => { task.wait(); «this».n += 1; });`,
			"an async hook": `n = 0; override async _onDestroy() { ${AWAIT}; «this».n += 1; }`,
		},
		() => ({ messageId: "afterWait" as const }),
	),
});
