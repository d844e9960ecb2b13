import { expectRefusal, expectSame } from "../support/checks";
import { make, WAYS } from "../support/classes";
import { IS_HEADLESS } from "../support/memory";
import { capture, isDestroyedInstance, item, settle } from "../support/probes";

export = () => {
	for (const [way, define] of WAYS) {
		describe(way, () => {
			const plain = () => define({ __classname: "Tag" }).new();

			it("is destroyed with an Instance or an object, until it disconnects", () => {
				for (const owner of [new Instance("Part"), plain()]) {
					const [linked, released] = [plain(), plain()];
					linked._destroyWith(owner);
					released._destroyWith(owner).Disconnect();
					(owner as Instance).Destroy();
					settle();
					expectSame([linked.Destroyed, released.Destroyed], [true, false]);
				}
			});

			it("never destroys its owner, and disconnects when it goes first", () => {
				const [part, owner, object] = [new Instance("Part"), plain(), plain()];
				const links = [object._destroyWith(part), object._destroyWith(owner)];
				object.Destroy();
				expectSame(
					[isDestroyedInstance(part), owner.Destroyed, links[0].Connected, links[1].Connected],
					[false, false, false, false],
				);
			});

			it("may own the Instance that it is linked to, whichever is destroyed", () => {
				for (const partFirst of [true, false]) {
					const [object, part, held] = [plain(), new Instance("Part"), item()];
					[object.part, object.held] = [object._markTrash(part), held];
					object._destroyWith(part);
					const { warnings } = capture(() => (partFirst ? part.Destroy() : object.Destroy()));
					expectSame(
						[warnings, object.Destroyed, isDestroyedInstance(part), held.cleaned],
						[[], true, true, 1],
					);
				}
			});

			it("may own an Instance whose own Destroying handler destroys it", () => {
				const [object, part, held] = [plain(), new Instance("Part"), item()];
				[object.part, object.held] = [part, held];
				part.Destroying.Connect(() => object.Destroy());
				expectSame(
					[capture(() => part.Destroy()).warnings, isDestroyedInstance(part), held.cleaned],
					[[], true, 1],
				);
			});

			it("follows an Instance out of the game only with _destroyWhenRemoved, and not a move within it", () => {
				const model = new Instance("Model");
				const head = new Instance("Part", model);
				const [linked, removed, released] = [plain(), plain(), plain()];
				linked._destroyWith(head);
				const link = removed._destroyWhenRemoved(head);
				released._destroyWhenRemoved(head).Disconnect();
				for (const parent of [
					new Instance("Folder"),
					game.GetService("Workspace"),
					game.GetService("ReplicatedStorage"),
				]) {
					model.Parent = parent;
					settle();
					expect(removed.Destroyed).to.equal(false);
				}
				model.Parent = undefined;
				settle();
				expectSame(
					[
						linked.Destroyed,
						removed.Destroyed,
						released.Destroyed,
						link.Connected,
						isDestroyedInstance(head),
					],
					[false, true, false, false, false],
				);
			});

			it("goes with an Instance that is destroyed outside the game too, and takes nothing else", () => {
				const [object, other, part] = [plain(), plain(), new Instance("Part")];
				expectRefusal(
					() => object._destroyWhenRemoved(other as never),
					"Tag._destroyWhenRemoved",
					"an Instance",
				);
				object._destroyWhenRemoved(part);
				part.Destroy();
				settle();
				expect(object.Destroyed).to.equal(true);
			});

			(IS_HEADLESS ? it : itSKIP)("goes when the caller yields, if its Player has left already", () => {
				const departed = new Instance("Player" as never) as Player;
				const present = new Instance("Player" as never, game.GetService("Players")) as Player;
				const objects = [plain(), plain(), plain(), plain()];
				objects[0]._destroyWhenRemoved(departed);
				objects[1]._destroyWhenRemoved(new Instance("Folder", departed));
				objects[2]._destroyWhenRemoved(departed).Disconnect();
				objects[3]._destroyWhenRemoved(present);
				expect(objects[0].Destroyed).to.equal(false);
				settle();
				expectSame(
					objects.map((it) => it.Destroyed),
					[true, true, false, false],
				);
				present.Destroy();
			});

			it("goes at once when its owner is destroyed, or is being destroyed", () => {
				const [owner, during, after] = [plain(), plain(), plain()];
				owner._markTrash(() => during._destroyWith(owner));
				owner.Destroy();
				expect(after._destroyWith(owner).Connected).to.equal(false);
				expectSame([during.Destroyed, after.Destroyed], [true, true]);
			});

			it("keeps a link that a super made, and links to a super", () => {
				const [part, follower] = [new Instance("Part"), plain()];
				const Super = define({}, (it) => {
					it._destroyWith(part);
					follower._destroyWith(it);
				});
				const child = plain()._inherit(Super);
				part.Destroy();
				settle();
				expectSame([child.Destroyed, follower.Destroyed], [true, true]);
			});

			it("refuses an owner whose end it cannot hear", () => {
				const object = plain();
				for (const owner of [5, item(), make({}, true)]) {
					expectRefusal(() => object._destroyWith(owner as never), "Tag._destroyWith");
				}
			});
		});
	}
};
