import { Base } from "../core/builtins";
import { liveObject, metaOf } from "../core/state";

export function isA(value: unknown, owner: unknown): boolean {
	const object = liveObject(value);
	if (object === undefined) return false;
	for (const info of metaOf(object).shape.lineage) {
		if (rawequal(info.class, owner) || (info.extendsBase && rawequal(Base, owner))) return true;
		for (const level of info.levels) {
			if (rawequal(level, owner)) return true;
		}
	}
	return false;
}
